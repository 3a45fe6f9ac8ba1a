import { SparkError } from '../../errors/errors.js';
import { sharedWords } from '../../platform/threads.js';
import type { Options } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import { type InputFile, versionOf } from '../../storage/input-file.js';
import type { ByteRange, TextFile } from '../text/text-file.js';
import { dialectOf } from './dialect.js';
import { withReader } from './record-reader.js';

/** What the parts of a file have in common. */
export interface Cutting {
  readonly ranges: readonly ByteRange[];
  readonly start: number;
  readonly separator: string;
  /** Whether the first records have line breaks in their cells. */
  readonly hasBreaks: boolean;
  /** What the threads have found out: the words of each part, and a last for the way of escaping. */
  readonly found: Int32Array;
}

/** The records that begin in one range. */
export interface CsvPart {
  readonly cutting: Cutting;
  readonly index: number;
}

/** A part's words. Each is zero until it is known. */
export const enum Word {
  /** Where its records truly begin. */
  handover,
  /** Whether a thread has set out to find where they end. */
  isClaimed,
  /** Where a scout began, and what it would hand over if that was right. */
  scoutedStart,
  scoutedEnd,
  count,
}

/** What inference or a query has found out serves the later ones of its source, while the file stays the same. */
const CUTTINGS = new WeakMap<InputFile, { readonly key: string; readonly cutting: Cutting }>();

/** For a look ahead. A fault in the file is left to be met again in its turn. */
export function unlessFaulty<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

function cuttingOf(text: TextFile, options: Options, settings: Settings, width: number): Cutting | undefined {
  const ranges = text.ranges();
  const version = ranges && ranges.length > 1 && versionOf(text.file);
  if (!version) return undefined;
  const key = `${version} ${width} ${ranges.length}`;
  const known = CUTTINGS.get(text.file);
  if (known?.key === key) return known.cutting;
  const dialect = dialectOf(text, options, settings, width);
  // The header must be the first part's.
  const firstEnd = withReader(text, dialect, {}, (reader) => (reader.nextRecord() ? reader.offset : Infinity));
  if (firstEnd > ranges[0].end) return undefined;
  const hasBreaks = dialect.sample().rows.some((row) => row.some((cell) => /[\r\n]/.test(cell)));
  const found = sharedWords(ranges.length * Word.count + 1);
  const cutting = { ranges, start: dialect.start, separator: dialect.csv.separator, hasBreaks, found };
  CUTTINGS.set(text.file, { key, cutting });
  return cutting;
}

/** `undefined` if the file must be read whole. `width` is that of the schema. */
export function partsOf(text: TextFile, options: Options, settings: Settings, width: number): CsvPart[] | undefined {
  const cutting = unlessFaulty(() => cuttingOf(text, options, settings, width));
  return cutting?.ranges.map((_, index) => ({ cutting, index }));
}
