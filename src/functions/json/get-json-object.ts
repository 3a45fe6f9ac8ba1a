import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import type { Kernel, TypedCall } from '../../expressions/definition.js';
import { eachText, readLeniently } from '../../formats/json/each-text.js';
import { HIVE_SYNTAX } from '../../formats/json/lenient.js';
import { eachChild, FAILED, isNull, type JsonText, MAX_JSON_DEPTH, valueEnd } from '../../formats/json/scan.js';
import { appendCompact, appendString, stringEquals } from '../../formats/json/strings.js';
import { STRING } from '../../types/data-type.js';
import type { ByteSink } from '../../values/byte-sink.js';
import { decodeUtf8, encodeUtf8 } from '../../values/utf8.js';
import { valuesOf } from '../../vector/read.js';
import type { Vector } from '../../vector/vector.js';
import { defineScalar } from '../../expressions/registry.js';
import { withOddRows } from '../../formats/json/kernel/texts.js';
import { Byte } from '../../values/byte.js';
import { take } from '../../vector/gather.js';
import { BytesResult } from './bytes-result.js';
import { selectInOrdinary } from './ordinary-texts.js';

/** A field's name, an element's place, or every element. */
type Step = Uint8Array | number | '*';

/** A string that is the whole result goes bare, and one inside a list quoted. `flat` also unpacks arrays. */
type Style = 'bare' | 'quoted' | 'flat';

const STEP = /\s*(?:\[\s*(\*|\d+)\s*\]|\.\s*([^.[]+)|\['\s*([^'?]+)'\])/y;

/** The steps of `$.a[0]['b c'][*]`, or `undefined` for a path that can match nothing. */
function parsePath(path: string | null): readonly Step[] | undefined {
  if (!path?.startsWith('$')) return undefined;
  const steps: Step[] = [];
  for (STEP.lastIndex = 1; STEP.lastIndex < path.trimEnd().length;) {
    const [whole, index, dotted, quoted] = STEP.exec(path) ?? [];
    if (!whole || dotted?.startsWith('*') || quoted === '*' || steps.length > MAX_JSON_DEPTH) return undefined;
    steps.push(index === undefined ? encodeUtf8(dotted ?? quoted) : index === '*' ? '*' : Number(index));
  }
  return steps;
}

/** Writes what a path selects. Every method returns where its value ends. */
class PathWalker {
  steps: readonly Step[] = [];
  /** Values written so far. A part of the walk matched if it raised this. */
  matches = 0;
  private start = 0;
  private json!: JsonText;

  constructor(private readonly sink: ByteSink) {}

  run(json: JsonText, at: number): number {
    this.json = json;
    this.matches = 0;
    this.start = this.sink.size;
    return this.walk(at, 0, 'bare', 0);
  }

  private separate(): void {
    const { sink } = this;
    if (sink.size > this.start && sink.bytes[sink.size - 1] !== Byte.openArray) sink.push(Byte.comma);
  }

  private walk(at: number, index: number, style: Style, depth: number): number {
    const { json, steps } = this;
    const byte = json.bytes[at];
    if (depth > MAX_JSON_DEPTH) return FAILED;
    if (index === steps.length) {
      if (byte !== Byte.openArray || style !== 'flat') return this.write(at, style);
      return eachChild(json, at, (value) => this.walk(value, index, style, depth + 1));
    }
    const step = steps[index];
    if (byte !== (typeof step === 'object' ? Byte.openObject : Byte.openArray)) return valueEnd(json, at, depth);
    if (step === '*') return this.walkAll(at, index, style, depth + 1);
    const before = this.matches;
    const nextStyle = typeof step === 'number' && steps[index + 1] === '*' ? 'quoted' : style;
    let place = 0;
    return eachChild(json, at, (value, key) => {
      const isChosen =
        typeof step === 'number'
          ? place++ === step
          : this.matches === before && stringEquals(json, key, step) && !isNull(json, value);
      return isChosen ? this.walk(value, index + 1, nextStyle, depth + 1) : valueEnd(json, value, depth + 1);
    });
  }

  private write(at: number, style: Style): number {
    const { json, sink } = this;
    this.matches++;
    if (style === 'bare' && json.bytes[at] === Byte.quote) return appendString(json, at, sink);
    const end = valueEnd(json, at);
    this.separate();
    appendCompact(json, at, end, sink);
    return end;
  }

  /** `[*][*]` flattens. One `[*]` gives a list, but the outermost gives a lone match without brackets. */
  private walkAll(at: number, index: number, style: Style, depth: number): number {
    const { sink } = this;
    const flattens = this.steps[index + 1] === '*';
    const nextStyle = flattens || style === 'flat' ? 'flat' : 'quoted';
    const before = sink.size;
    this.separate();
    const bracket = sink.size;
    sink.push(Byte.openArray);
    let matching = 0;
    const end = eachChild(this.json, at, (value) => {
      const { matches } = this;
      const next = this.walk(value, index + (flattens ? 2 : 1), nextStyle, depth);
      if (this.matches > matches) matching++;
      return next;
    });
    if (flattens || style === 'quoted' || matching > 1) sink.push(Byte.closeArray);
    else if (matching === 0) sink.size = before;
    else sink.bytes.copyWithin(bracket, bracket + 1, sink.size--);
    return end;
  }
}

function select([texts, pathTexts]: readonly Vector[], length: number): Vector {
  const paths = valuesOf<string | null>(pathTexts, STRING);
  const result = new BytesResult(length);
  const walker = new PathWalker(result.sink);
  const walk = (json: JsonText, at: number): number => (result.discard(), walker.run(json, at));
  let path: string | null = null;
  let steps: readonly Step[] | undefined;
  eachText(texts, false, (json, start, end, row) => {
    if (paths[row] !== path) steps = parsePath((path = paths[row]));
    if (!steps) return;
    walker.steps = steps;
    if (readLeniently(json, start, end, HIVE_SYNTAX, walk) && walker.matches > 0) result.keep(row);
  });
  return result.finish();
}

function selectAll({ settings }: TypedCall): Kernel {
  return ([texts, paths], length) => {
    const steps = paths.kind === 'constant' ? parsePath(valuesOf<string | null>(paths.base, STRING)[0]) : undefined;
    const plain = steps?.includes('*')
      ? undefined
      : steps?.map((step) => (typeof step === 'number' ? step : decodeUtf8(step as Uint8Array)));
    const parsed = plain && selectInOrdinary(texts, plain, settings);
    if (!parsed) return select([texts, paths], length);
    return withOddRows(parsed, (odd) => select([take(texts, odd), take(paths, odd)], odd.indices.length));
  };
}

defineScalar({
  name: 'get_json_object',
  parameters: [STRING, STRING],
  strict: true,
  returns: STRING,
  nullable: true,
  vector: selectAll,
});
/**
 * The part of some JSON text that a path such as `$.a[0]` or `$.a[*].b` selects, or null if there is none.
 * @example get_json_object(lit('{"a": [{"b": 1}, {"b": 2}]}'), '$.a[*].b') // '[1,2]'
 */
export const get_json_object = (col: ColumnOrName, path: string): Column<string | null> =>
  invoke('get_json_object', col, text(path));
