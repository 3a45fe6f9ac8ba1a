import { analysisError } from '../../errors/errors.js';
import { encodeUtf8 } from '../../values/utf8.js';
import type { Routine } from '../../expressions/routines/routine.js';
import { Wildcard } from '../../kernels/assembly/routines/layout.js';
import { runningSum } from '../../vector/allocate.js';
import { characterWidth, findBytes, standsAt } from './byte-text.js';

export type Matcher = (data: Uint8Array, start: number, end: number) => boolean;

/** The part of a pattern between two `%`, as the plain texts between its `_`. */
type Segment = readonly Uint8Array[];

/**
 *   a_b%c\%  →  [[a, b], [c%]]
 */
function segmentsOf(pattern: string, escape: string): Segment[] {
  const segments = [['']];
  let isEscaped = false;
  for (const character of pattern) {
    const texts = segments[segments.length - 1];
    if (isEscaped && !`_%${escape}`.includes(character)) {
      throw analysisError(
        'INVALID_FORMAT.ESC_IN_THE_MIDDLE',
        `In the LIKE pattern '${pattern}', ${escape} stands before '${character}'. It can escape only _, % and itself.`,
      );
    }
    const isSpecial: boolean = !isEscaped;
    isEscaped = isSpecial && character === escape;
    if (isEscaped) continue;
    if (isSpecial && character === '%') segments.push(['']);
    else if (isSpecial && character === '_') texts.push('');
    else texts[texts.length - 1] += character;
  }
  if (isEscaped) {
    throw analysisError('INVALID_FORMAT.ESC_AT_THE_END', `The LIKE pattern '${pattern}' ends with a lone ${escape}.`);
  }
  return segments.map((texts) => texts.map(encodeUtf8));
}

/** Where a segment that begins at `start` ends, or -1 if it does not match there. */
function matchAt(segment: Segment, data: Uint8Array, start: number, end: number): number {
  let at = start;
  for (let i = 0; i < segment.length; i++) {
    const plain = segment[i];
    if (i > 0) at += at < end ? characterWidth(data[at]) : 1;
    if (at + plain.length > end || !standsAt(data, at, plain, 0, plain.length)) return -1;
    at += plain.length;
  }
  return at;
}

/** Where the first match of a segment ends, or -1. */
function findSegment(segment: Segment, data: Uint8Array, start: number, end: number): number {
  const first = segment[0];
  for (let at = start; at <= end; at += at < end ? characterWidth(data[at]) : 1) {
    at = findBytes(data, at, end, first, 0, first.length);
    if (at < 0) break;
    const after = matchAt(segment, data, at, end);
    if (after >= 0) return after;
  }
  return -1;
}

function matchesEnd(segment: Segment, data: Uint8Array, start: number, end: number): boolean {
  let at = end;
  for (let i = segment.length - 1; i >= 0; i--) {
    const plain = segment[i];
    at -= plain.length;
    if (at < start || !standsAt(data, at, plain, 0, plain.length)) return false;
    if (i > 0) at--;
    while (i > 0 && at > start && (data[at] & 0xc0) === 0x80) at--;
  }
  return true;
}

/** The routine for a pattern, which is given its segments end to end with a wildcard for each `_`. */
export function likeRoutine(pattern: string, escape: string): Routine {
  const segments = segmentsOf(pattern, escape).map((texts) =>
    texts.flatMap((text, i) => (i > 0 ? [Wildcard.one, ...text] : [...text])),
  );
  const bytes = Uint8Array.from(segments.flat());
  const offsets = runningSum(Int32Array.from([[], ...segments], ({ length }) => length));
  return { name: 'like', reads: [0], given: [bytes, offsets, segments.length, bytes.includes(Wildcard.one)] };
}

/** Each segment takes its earliest match, which is always safe, so no pattern can make this backtrack. */
export function likeMatcher(pattern: string, escape: string): Matcher {
  const [first, ...middle] = segmentsOf(pattern, escape);
  const last = middle.pop();
  if (!last) return (data, start, end) => matchAt(first, data, start, end) === end;
  return (data, start, end) => {
    let at = matchAt(first, data, start, end);
    for (let i = 0; i < middle.length && at >= 0; i++) at = findSegment(middle[i], data, at, end);
    return at >= 0 && matchesEnd(last, data, at, end);
  };
}
