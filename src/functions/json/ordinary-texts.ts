// The fast path of the functions that pick text out of JSON. It reads the way to that text as a type.
import { planOf } from '../../formats/json/kernel/columns.js';
import { type ParsedTexts, parseTexts } from '../../formats/json/kernel/texts.js';
import { jsonOptionsOf } from '../../formats/json/options.js';
import type { Settings } from '../../settings/settings.js';
import { arrayType, type DataType, field, STRING, structType } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import { flat, take } from '../../vector/gather.js';
import { fieldOf } from '../../vector/nested.js';
import { validityOf } from '../../vector/nulls.js';
import { type ListVector, selectionOf, type Vector } from '../../vector/vector.js';

/** Fields' names and elements' places. */
type PlainPath = readonly (string | number)[];

/** The kernels call themselves once for each level. */
const MOST_STEPS = 64;

export function parseAs(type: DataType, texts: Vector, settings: Settings): ParsedTexts | undefined {
  const options = jsonOptionsOf({}, settings);
  const plan = planOf(type, true, options);
  return plan && parseTexts(flat(texts), plan, options);
}

/** One element of each list. A JSON null at the path's end is text, so its row is marked as odd. */
function elementOf(lists: ListVector, place: number, isOdd?: Uint8Array): Vector {
  const { offsets, child, length } = lists;
  const valid = validityOf(child);
  const indices = allocate(Int32Array, length, false);
  for (let row = 0; row < length; row++) {
    const index = (indices[row] = place < offsets[row + 1] - offsets[row] ? offsets[row] + place : -1);
    if (isOdd && valid && index >= 0 && !valid[index]) isOdd[row] = 1;
  }
  return take(child, selectionOf(indices, true));
}

/**
 * What a path selects in the strings that are ordinary.
 *
 *   $.a[1]  →  the second element of the field of struct<a: array<string>>
 */
export function selectInOrdinary(texts: Vector, path: PlainPath, settings: Settings): ParsedTexts | undefined {
  if (path.length === 0 || path.length > MOST_STEPS) return undefined;
  const around = (inner: DataType, step: string | number): DataType =>
    typeof step === 'number' ? arrayType(inner) : structType([field(step, inner)]);
  const parsed = parseAs(path.reduceRight(around, STRING), texts, settings);
  if (!parsed) return undefined;
  const { isOdd } = parsed;
  const follow = (rows: Vector, step: string | number, i: number): Vector =>
    typeof step === 'number'
      ? elementOf(flat(rows), step, i === path.length - 1 ? isOdd : undefined)
      : fieldOf(rows, 0);
  return { rows: path.reduce(follow, parsed.rows), isOdd };
}
