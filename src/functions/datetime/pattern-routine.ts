import type { Call } from '../../expressions/definition.js';
import type { Routine } from '../../expressions/routines/routine.js';
import { givenZone } from '../../expressions/routines/zones.js';
import { Field, PatternStep } from '../../kernels/assembly/routines/layout.js';
import { sessionZone } from '../../settings/settings.js';
import { type LetterRun, namesOf, offsetStyle, type PatternPart, patternParts } from '../../values/datetime-pattern.js';
import { reservedAfter, widthOf } from '../../values/datetime-pattern-read.js';
import { encodeUtf8 } from '../../values/utf8.js';

type Step = [field: Field, least: number, most: number, reserved: number];

const FIELDS: Readonly<Record<string, Field | undefined>> = {
  y: Field.year,
  M: Field.month,
  L: Field.month,
  d: Field.day,
  H: Field.hour,
  h: Field.clockHour,
  a: Field.halfOfDay,
  m: Field.minute,
  s: Field.second,
  S: Field.fraction,
  D: Field.dayOfYear,
  E: Field.weekday,
  Q: Field.quarter,
  q: Field.quarter,
};

function offsetStep(run: LetterRun): Step | undefined {
  const style = offsetStyle(run);
  if (!style || style.seconds) return undefined;
  return [Field.offset, Number(style.alwaysMinutes), style.separator.charCodeAt(0) || 0, Number(style.zeroAsZ)];
}

/** Whether each field comes once, so that none has to be checked against another. */
function isPlainToRead(parts: readonly PatternPart[]): boolean {
  const letters = parts.flatMap((part) => (typeof part === 'object' && 'letter' in part ? part.letter : [])).join('');
  return !/D|(.).*\1|[ML].*[ML]|[XxZ].*[XxZ]|H.*[ha]|[ha].*H/.test(letters);
}

/** The steps of a pattern, their number and their names. `undefined` if it has a part that only the general code knows. */
function stepsOf(parts: readonly PatternPart[], forParsing: boolean): [Int32Array, number, Uint8Array] | undefined {
  const names: Uint8Array[] = [];
  const named = (field: Field, words: readonly string[]): Step => {
    const first = names.length;
    names.push(...words.map(encodeUtf8));
    return [field, first, words.length, PatternStep.named];
  };
  const steps = parts.map((part, index): Step | undefined => {
    if (typeof part === 'string') return named(Field.one, [part]);
    if (Array.isArray(part)) return undefined;
    const { letter, count } = part;
    if (forParsing && 'XxZ'.includes(letter)) return offsetStep(part);
    const field = letter === 'y' && count === 2 ? Field.yearOfCentury : FIELDS[letter];
    const words = namesOf(part);
    if (field === undefined || words) return field === undefined ? undefined : named(field, words ?? []);
    if (!forParsing) return [field, count, count, 0];
    return [field, ...widthOf(part), letter === 'S' ? 0 : reservedAfter(parts, index)];
  });
  if (!steps.every((step) => step !== undefined) || names.some(({ length }) => length >= PatternStep.nameBytes))
    return undefined;
  const table = new Uint8Array(names.length * PatternStep.nameBytes);
  names.forEach((name, i) => {
    table.set(name, i * PatternStep.nameBytes);
    table[(i + 1) * PatternStep.nameBytes - 1] = name.length;
  });
  return [Int32Array.from(steps.flat()), steps.length, table];
}

/** Reads the first argument by the pattern in the second. Without a zone, it reads a timestamp_ntz. */
export function readingRoutine(call: Call, zone: string | undefined, inSeconds = false): Routine | undefined {
  const pattern = call.constant(1);
  if (call.types[0].kind !== 'string' || typeof pattern !== 'string') return undefined;
  const parts = patternParts(pattern, true);
  const steps = isPlainToRead(parts) && (zone || !/[XxZ]/.test(pattern)) && stepsOf(parts, true);
  return steps
    ? { name: 'readByPattern', reads: [0], given: [...givenZone(zone ?? 'UTC'), ...steps, inSeconds] }
    : undefined;
}

/** Writes the first argument by the pattern in the second. */
export function writingRoutine(call: Call, inSeconds = false): Routine | undefined {
  const pattern = call.constant(1);
  const steps = typeof pattern === 'string' && stepsOf(patternParts(pattern, false), false);
  if (!steps) return undefined;
  return { name: 'writeByPattern', reads: [0], given: [...givenZone(sessionZone(call.settings)), ...steps, inSeconds] };
}
