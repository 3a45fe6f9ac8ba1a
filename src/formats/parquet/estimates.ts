// What footers tell of a table, for the choice of a plan.
import { type ColumnStatistics, memoized, type Statistics, sumOf, valuesBetween } from '../../plan/statistics.js';
import type { Settings } from '../../settings/settings.js';
import type { InputFile } from '../../storage/input-file.js';
import { withOpenFile } from '../../storage/open-file.js';
import { type DataType, type Field, isNumeric, itemType } from '../../types/data-type.js';
import { viewOf } from '../../values/byte.js';
import { matchFields } from '../conform.js';
import { type ColumnChunk, Encoding, knownFooter, Physical } from './footer.js';
import { PageCursor } from './pages.js';
import { type Group, type Leaf, leavesOf, type Stored, storedSchemaOf } from './schema.js';
import { boundsOf } from './statistics.js';

const MOST_FOOTERS = 3;
/** Most writers stop adding to a dictionary at a megabyte, so one near that size may lack values. */
const FULL_DICTIONARY_BYTES = 900_000;

/** A field as one of the sampled files has it. */
interface Sample<Kind extends Stored = Stored> {
  readonly file: InputFile;
  readonly groups: readonly (readonly ColumnChunk[])[];
  readonly stored: Kind;
}

function magnitudeIn(bytes: Uint8Array | undefined, { physical, width, type }: Leaf): number {
  if (!bytes || bytes.length !== width || !type || !(isNumeric(type) || type.kind === 'date')) return NaN;
  const view = viewOf(bytes);
  if (physical === Physical.double) return view.getFloat64(0, true);
  if (physical === Physical.float) return view.getFloat32(0, true);
  const unit = type.kind === 'decimal' ? 10 ** type.scale : 1;
  if (physical === Physical.int32) return view.getInt32(0, true) / unit;
  return physical === Physical.int64 ? Number(view.getBigInt64(0, true)) / unit : NaN;
}

/** How many values a chunk has, if its dictionary holds them all. */
function dictionarySize(file: InputFile, chunk: ColumnChunk): number | undefined {
  if (!chunk.encodings?.some((kind) => kind === Encoding.dictionary || kind === Encoding.oldDictionary)) return;
  const page = withOpenFile(file, (open) => new PageCursor(open, chunk).next());
  return page && page.plainSize < FULL_DICTIONARY_BYTES ? page.header.dictionary?.count : undefined;
}

/** `scale` is how many times the whole table is larger than the samples. */
function ofLeaf(samples: readonly Sample<Leaf>[], type: DataType, scale: number): ColumnStatistics {
  const chunks = samples.flatMap(({ file, groups, stored }) =>
    groups.map((columns) => {
      const chunk = columns[stored.column];
      const [min = NaN, max = NaN] = boundsOf(chunk, stored).map((bytes) => magnitudeIn(bytes, stored));
      const nulls = chunk.statistics?.nullCount ?? 0;
      return { file, chunk, min, max, nulls, values: (chunk.valueCount ?? 0) - nulls };
    }),
  );
  const filled = chunks.filter(({ values }) => values > 0);
  if (filled.length === 0) return {};
  const [values, nulls] = [sumOf(filled.map(({ values }) => values)), sumOf(chunks.map(({ nulls }) => nulls))];
  const low = filled.reduce((least, { min }) => Math.min(least, min), Infinity);
  const high = filled.reduce((most, { max }) => Math.max(most, max), -Infinity);
  const [min, max] = Number.isFinite(high - low) ? [low, high] : [];
  const [total, range] = [values * scale, valuesBetween(min, max, type)];
  const known = { min, max, nulls: Math.max(0, nulls / (nulls + values)) };
  // Numbers that run from the first row to the last without a gap are a key.
  if (Math.abs(range - total) <= (scale === 1 ? 0 : total / 20)) return { ...known, distinct: total, isCounted: true };
  const largest = filled.reduce((a, b) => (b.values > a.values ? b : a));
  const size = dictionarySize(largest.file, largest.chunk);
  if (!size || (size > largest.values / 2 && largest.values < total))
    return { ...known, distinct: Math.min(range, total) };
  // Where the rows are in order, each chunk has its own stretch of the values.
  const stretches = Math.min(range / valuesBetween(largest.min, largest.max, type) || 1, total / largest.values);
  return { ...known, distinct: Math.min(size * stretches, range, total), isCounted: true };
}

const having = <Kind extends Stored['kind']>(samples: readonly Sample[], kind: Kind) =>
  samples.filter((sample): sample is Sample<Stored & { kind: Kind }> => sample.stored.kind === kind);

class Survey {
  constructor(
    private readonly scale: number,
    private readonly settings: Settings,
  ) {}

  /** `count` is how many structs the samples have. */
  fieldsOf(
    samples: readonly Sample<Group>[],
    fields: readonly Field[],
    count: number,
  ): (i: number) => ColumnStatistics {
    return memoized((i) => {
      try {
        const own = samples.flatMap((sample) => {
          const stored = sample.stored.children[matchFields(sample.stored.children, [fields[i]], this.settings)[0]];
          return stored ? [{ ...sample, stored }] : [];
        });
        return this.of(own, fields[i].type, count);
      } catch {
        // The scan reports the damage, if it comes to it.
        return {};
      }
    });
  }

  private of(samples: readonly Sample[], type: DataType, count: number): ColumnStatistics {
    if (type.kind === 'struct') return { part: this.fieldsOf(having(samples, 'group'), type.fields, count) };
    if (type.kind !== 'array' && type.kind !== 'map') return ofLeaf(having(samples, 'leaf'), type, this.scale);
    const items = having(samples, 'list').map((sample) => ({ ...sample, stored: sample.stored.item }));
    // A leaf has a value for each item, and more if it lies in a further list.
    const itemsIn = ({ groups, stored }: Sample): number =>
      Math.min(...leavesOf(stored).map(({ column }) => sumOf(groups.map((chunks) => chunks[column].valueCount ?? 0))));
    const total = sumOf(items.map(itemsIn));
    if (!(total > 0 && total < Infinity)) return {};
    const ofItems = this.of(items, itemType(type), total);
    return { length: total / count, part: () => ofItems };
  }
}

/** From the first file, the last and one between. */
export function statisticsOfFooters(
  files: readonly InputFile[],
  fields: readonly Field[],
  settings: Settings,
): Statistics {
  const count = Math.min(files.length, MOST_FOOTERS);
  const some = Array.from({ length: count }, (_, i) => files[Math.round((i * (files.length - 1)) / (count - 1 || 1))]);
  const footers = some.map(knownFooter);
  const samples = footers.map((footer, i) => ({
    file: some[i],
    groups: footer.rowGroups.map(({ columns }) => columns),
    stored: storedSchemaOf(footer, some[i].path, settings),
  }));
  const rows = sumOf(footers.flatMap(({ rowGroups }) => rowGroups.map((group) => group.rows)));
  const scale = sumOf(files.map(({ size }) => size)) / sumOf(some.map(({ size }) => size));
  const bytesIn = ({ groups, stored }: Sample<Group>, { name }: Field): number => {
    const leaf = stored.children.find((child) => child.name === name);
    return leaf?.kind === 'leaf' ? sumOf(groups.map((chunks) => chunks[leaf.column].plainSize)) : 0;
  };
  return {
    rows: rows * scale,
    column: new Survey(scale, settings).fieldsOf(samples, fields, rows),
    bytesOf: (i) => (fields[i] ? sumOf(samples.map((sample) => bytesIn(sample, fields[i]))) / rows : 0),
  };
}
