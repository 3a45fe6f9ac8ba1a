import { analysisError } from '../../errors/errors.js';
import type { Options } from '../../settings/options.js';
import { isOn, type Settings } from '../../settings/settings.js';
import type { InputFile } from '../../storage/input-file.js';
import {
  type DataType,
  field,
  type Field,
  isTimestamp,
  sameType,
  structType,
  type StructType,
} from '../../types/data-type.js';
import { fieldFromJson } from '../../types/type-json.js';
import { viewOf } from '../../values/byte.js';
import type { FileType } from '../merge.js';
import { MILLISECONDS, NANOSECONDS } from './annotations.js';
import { remarkOnCalendar } from './calendar.js';
import { type ColumnChunk, type Footer, Physical, readFooter, SPARK_SCHEMA } from './footer.js';
import { FIRST_COMMON_DAY, FIRST_COMMON_INSTANT } from './julian.js';
import { type Leaf, type Stored, storedSchemaOf, typeOfStored } from './schema.js';

const CUT_DIGITS =
  'has digits below a microsecond, which are cut off. Set spark.sql.legacy.parquet.nanosAsLong to true to keep them.';

/** Its bounds are two of a chunk's values, and all that can be seen of them without reading it. */
const showsNanoseconds = ({ statistics: { min, max } = {} }: ColumnChunk): boolean =>
  [min, max].some((bound) => bound?.length === 8 && viewOf(bound).getBigInt64(0, true) % 1000n !== 0n);

const hasOnlyNulls = ({ statistics, valueCount = -1 }: ColumnChunk): boolean =>
  valueCount === 0 || statistics?.nullCount === valueCount;

function showsAncientValues({ statistics = {} }: ColumnChunk, { meaning, type }: Leaf): boolean {
  const { min = statistics.signedMin } = statistics;
  if (type?.kind === 'date') return min?.length === 4 && viewOf(min).getInt32(0, true) < FIRST_COMMON_DAY;
  if (type?.kind !== 'timestamp' || min?.length !== 8) return false;
  return viewOf(min).getBigInt64(0, true) * (meaning.unit === MILLISECONDS ? 1000n : 1n) < FIRST_COMMON_INSTANT;
}

interface Evidence extends Footer {
  /** What to say of a column that has ancient values. */
  readonly ancientRemark?: string;
}

function leafWithEvidence(type: DataType, leaf: Leaf, { rowGroups, ancientRemark }: Evidence): FileType {
  const chunks = rowGroups.map(({ columns }) => columns[leaf.column]);
  let remark = leaf.type && sameType(leaf.type, type) ? leaf.remark : undefined;
  if (isTimestamp(type) && leaf.meaning.unit === NANOSECONDS)
    remark = chunks.some(showsNanoseconds) ? CUT_DIGITS : undefined;
  else if (ancientRemark && chunks.some((chunk) => showsAncientValues(chunk, leaf))) remark = ancientRemark;
  return { ...type, remark, standIn: leaf.isUntyped ? 'untyped' : chunks.every(hasOnlyNulls) ? 'typed' : undefined };
}

/** The type with what the footer knows of each of its leaves. */
function withEvidence(type: DataType, stored: Stored | undefined, footer: Evidence): FileType {
  if (stored?.kind === 'leaf') return leafWithEvidence(type, stored, footer);
  if (stored?.kind === 'group' && type.kind === 'struct') {
    const storedAs = (name: string, i: number): Stored | undefined =>
      stored.children[i]?.name === name ? stored.children[i] : stored.children.find((child) => child.name === name);
    return structType(
      type.fields.map((own, i) => ({ ...own, type: withEvidence(own.type, storedAs(own.name, i), footer) })),
    );
  }
  if (stored?.kind !== 'list') return type;
  if (type.kind === 'array') return { ...type, element: withEvidence(type.element, stored.item, footer) };
  if (type.kind !== 'map' || stored.item.kind !== 'group') return type;
  const [key, value] = stored.item.children;
  return { ...type, key: withEvidence(type.key, key, footer), value: withEvidence(type.value, value, footer) };
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The columns in Spark's own note, if it left one. A column is missing where its type is unknown here. */
function sparkFieldsOf({ notes }: Footer): readonly (Field | undefined)[] | undefined {
  const note = notes.get(SPARK_SCHEMA);
  if (!note) return undefined;
  return attempt(() =>
    (JSON.parse(note) as { fields: unknown[] }).fields.map((json) => attempt(() => fieldFromJson(json, 1))),
  );
}

/** Spark's note also knows of intervals and of the fields' metadata, and no setting overrules it. */
export function fieldsOfFile(file: InputFile, options: Options, settings: Settings): readonly Field[] {
  const { path } = file;
  const footer = readFooter(file);
  const root = storedSchemaOf(footer, path, settings);
  const noted = sparkFieldsOf(footer);
  const hasInt96 = footer.schema.some(({ physical }) => physical === Physical.int96);
  if (!noted && hasInt96 && !isOn(settings, 'spark.sql.parquet.int96AsTimestamp')) {
    const message = `${path} has INT96 values, which can only be timestamps. Set spark.sql.parquet.int96AsTimestamp to true.`;
    throw analysisError('PARQUET_TYPE_NOT_SUPPORTED', message);
  }
  const fields = noted?.every((own) => own !== undefined)
    ? noted
    : root.children.map(
        (child) =>
          noted?.find((own) => own?.name === child.name) ?? field(child.name, typeOfStored(child, path, [child.name])),
      );
  const evidence = { ...footer, ancientRemark: remarkOnCalendar(footer, options, settings) };
  return (withEvidence(structType(fields), root, evidence) as StructType).fields;
}
