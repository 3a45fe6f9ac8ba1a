import { SparkError } from '../errors/errors.js';
import { formatNamed } from '../formats/formats.js';
import { type ColumnStatistics, magnitudeOf, type Statistics } from '../plan/statistics.js';
import type { Settings } from '../settings/settings.js';
import { codecOfName } from '../storage/compression/codecs.js';
import type { InputFile } from '../storage/input-file.js';
import { childTypes, type DataType, type Field } from '../types/data-type.js';
import type { Value } from '../values/value.js';

const USUAL_COMPRESSION = 6;
const USUAL_ITEMS = 4;

/** About how long a value is as text. In JSON each field has its name too. */
function textLengthOf(type: DataType, hasNames: boolean): number {
  if (type.kind === 'struct') return type.fields.reduce((sum, field) => sum + fieldLengthOf(field, hasNames), 1);
  const items = childTypes(type).reduce((sum, child) => sum + textLengthOf(child, hasNames), 0);
  return items > 0 ? USUAL_ITEMS * items : type.kind === 'string' ? 14 : 7;
}

const fieldLengthOf = ({ name, type }: Field, hasNames: boolean): number =>
  (hasNames ? name.length + 3 : 0) + textLengthOf(type, hasNames);

/** What the format knows of the files, or else a guess from their size. It never fails: that is left to the scan. */
export function statisticsOfFiles(
  format: string,
  files: readonly InputFile[],
  fields: readonly Field[],
  settings: Settings,
): Statistics {
  try {
    const known = files.length > 0 && formatNamed(format).statistics?.(files, fields, settings);
    if (known && known.rows > 0) return known;
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
  }
  const bytes = files.reduce((sum, { path, size }) => sum + size * (codecOfName(path) ? USUAL_COMPRESSION : 1), 0);
  return { rows: bytes / textLengthOf({ kind: 'struct', fields }, format.toLowerCase() === 'json') };
}

/** Of a column whose value is in the name of each file's folder. */
export function statisticsOfFolders(values: readonly Value[], type: DataType): ColumnStatistics {
  const distinct = [...new Set(values)];
  const magnitudes = distinct.flatMap((value) => magnitudeOf(value, type) ?? []).sort((a, b) => a - b);
  return { distinct: distinct.length, isCounted: true, min: magnitudes[0], max: magnitudes.at(-1) };
}
