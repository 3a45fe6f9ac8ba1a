import { analysisError } from '../errors/errors.js';
import { suggest } from '../errors/suggest.js';
import { instantly, type Working } from '../plan/working.js';
import { loadingArrow } from '../platform/packages.js';
import { ARROW_FORMAT } from './arrow/format.js';
import { CSV_FORMAT } from './csv/format.js';
import type { FileFormat } from './format.js';
import { JSON_FORMAT } from './json/format.js';
import { PARQUET_FORMAT } from './parquet/format.js';
import { TEXT_FORMAT } from './text/format.js';

const FORMATS: Readonly<Record<string, FileFormat>> = {
  json: JSON_FORMAT,
  parquet: PARQUET_FORMAT,
  arrow: ARROW_FORMAT,
  csv: CSV_FORMAT,
  text: TEXT_FORMAT,
};

export const isFileFormat = (name: string): boolean => Object.hasOwn(FORMATS, name.toLowerCase());

export function formatNamed(name: string): FileFormat {
  if (isFileFormat(name)) return FORMATS[name.toLowerCase()];
  throw analysisError('DATA_SOURCE_NOT_FOUND', `There is no format '${name}'.${suggest(name, Object.keys(FORMATS))}`);
}

/** Loads any library that a format needs, a part at a time. */
export const loadingFormat = (name: string): Working =>
  formatNamed(name) === ARROW_FORMAT ? loadingArrow() : instantly(undefined);
