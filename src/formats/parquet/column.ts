import { viewOf } from '../../values/byte.js';
import { concatLazily } from '../../vector/concat.js';
import { flat } from '../../vector/gather.js';
import { type Vector } from '../../vector/vector.js';
import { checkUnpacked, COLUMN_BYTES } from '../unpacking.js';
import { type ColumnChunk, Encoding, PageKind, Physical } from './footer.js';
import { bitWidthOf, endsEarly, Lookahead, oldLevelReader, RunReader } from './integers.js';
import { leafVector } from './leaf.js';
import { type Entries, type Layer, LayerBuilder, leafOf } from './levels.js';
import { type GroupReading, type Page, pagesOf } from './pages.js';
import type { Leaf } from './schema.js';
import { plainReader, valueReader, type ValueReader, type Values } from './values.js';

/** The most entries that are decoded in one step. */
const STEP = 1 << 14;

const MOST_KEPT_VALUES = 1 << 16;
const LEAST_ENTRIES_FOR_KEEPING = 1 << 10;

/** Text stays a dictionary if that is small and its values repeat, so that a grouping or a join looks each up once. */
export const keepsDictionary = ({ valueCount = 0 }: ColumnChunk, length: number): boolean =>
  length <= MOST_KEPT_VALUES && valueCount >= Math.max(LEAST_ENTRIES_FOR_KEEPING, 2 * length);

const NO_LEVELS = new Int32Array(0);

/** The first entry that begins a row after `rows` others have begun, and how many have by then. */
function endOfRows(repetitions: Int32Array, rows: number): { end: number; begun: number } {
  let begun = 0;
  for (let i = 0; i < repetitions.length; i++) {
    begun -= (repetitions[i] - 1) >> 31;
    if (begun > rows) return { end: i, begun: rows };
  }
  return { end: repetitions.length, begun };
}

function countsOf(definitions: Int32Array, { placed, defined }: Layer): { valueCount: number; isDense: boolean } {
  let valueCount = definitions.length;
  let places = valueCount;
  for (let i = 0; i < definitions.length; i++) {
    valueCount += (definitions[i] - defined) >> 31;
    places += (definitions[i] - placed) >> 31;
  }
  return { valueCount, isDense: valueCount === places };
}

interface Step extends Entries {
  /** How many entries there are, and how many rows begin among them. */
  readonly length: number;
  readonly begun: number;
  readonly values?: Values;
}

/** The entry after the `count`th that has the level. */
function endOfValues(levels: Int32Array, level: number, count: number): number {
  let end = 0;
  for (let left = count; left > 0; end++) if (levels[end] === level) left--;
  return end;
}

/** Gives the rows of one column chunk. The leaf lies inside its lists, and inside structs that have no other field. */
export interface ColumnReader {
  /** The next rows: as many as are wanted, or those with which about `room` bytes are reached. */
  read(rows: number, room: number): Vector;
  /** Passes over the first rows. */
  skip(rows: number): void;
  hasMore(): boolean;
}

export const tooFewRows = (): RangeError => new RangeError('A row group has fewer rows than the footer promises');

/** The bytes that an entry takes in vectors, beside those of its string. */
function entryBytesOf(path: readonly Layer[]): number {
  const { physical, width } = leafOf(path);
  return (physical < Physical.bytes ? width : 4) + 4 * path[path.length - 1].depth;
}

/** Decodes a chunk as it is read, holding a page at a time. */
export class StreamedColumn implements ColumnReader {
  private readonly last: Layer;
  private readonly leaf: Leaf;
  private readonly pages: Iterator<Page, void>;
  private readonly repetitions = new Lookahead();
  private readonly definitions = new Lookahead();
  private dictionary?: Vector;
  private leftInPage = 0;
  private readValues!: ValueReader;

  constructor(
    private readonly group: GroupReading,
    private readonly chunk: ColumnChunk,
    private readonly path: readonly Layer[],
  ) {
    this.last = path[path.length - 1];
    this.leaf = leafOf(path);
    this.pages = pagesOf(group, chunk);
    const { physical, width } = this.leaf;
    if (physical !== Physical.bytes && !(width > 0)) throw new RangeError('A column has no width');
  }

  /** Starts on the levels at the head of `bytes`, and gives what follows them. Newer pages state their `size`. */
  private startLevels(
    levels: Lookahead,
    most: number,
    bytes: Uint8Array,
    encoding?: number,
    size?: number,
  ): Uint8Array {
    if (most === 0) return bytes.subarray(size);
    const width = bitWidthOf(most);
    const isOld = encoding === Encoding.oldLevels;
    const start = isOld || size !== undefined ? 0 : 4;
    const end = start + (size ?? (isOld ? Math.ceil((this.leftInPage * width) / 8) : viewOf(bytes).getUint32(0, true)));
    if (end > bytes.length) throw endsEarly();
    levels.reader = isOld ? oldLevelReader(bytes, width) : new RunReader(bytes.subarray(start, end), width, most);
    return bytes.subarray(end);
  }

  private startPage({ header: { data, dataV2 }, levels, bytes }: Page): void {
    const { depth, defined } = this.last;
    const { count = -1, encoding = -1 } = data ?? dataV2 ?? {};
    if (count < 0) throw new RangeError('A page has no count');
    if ((this.leftInPage = count) === 0) return;
    let values = bytes;
    if (data) {
      const rest = this.startLevels(this.repetitions, depth, bytes, data.repetitions);
      values = this.startLevels(this.definitions, defined, rest, data.definitions);
    } else {
      const rest = this.startLevels(this.repetitions, depth, levels, Encoding.runs, dataV2?.repetitionsSize ?? 0);
      this.startLevels(this.definitions, defined, rest, Encoding.runs, rest.length);
    }
    // A page of nothing but nulls may lack even the header of its encoding.
    this.readValues = (...wanted) =>
      (this.readValues = valueReader(this.leaf, encoding, values, this.dictionary))(...wanted);
  }

  private readDictionary({ header, bytes }: Page): void {
    const { count = -1 } = header.dictionary ?? {};
    const leastBits = this.leaf.physical === Physical.boolean ? 1 : 8 * (this.leaf.width || 4);
    if (count < 0 || count * leastBits > 8 * bytes.length) throw endsEarly();
    this.dictionary = plainReader(this.leaf, bytes)(count, Infinity).vector;
  }

  hasMore(): boolean {
    while (this.leftInPage === 0) {
      const { value: page } = this.pages.next();
      if (!page) return false;
      if (page.header.kind === PageKind.dictionary) this.readDictionary(page);
      else if (page.header.kind !== PageKind.index) this.startPage(page);
    }
    return true;
  }

  /** The next entries of the page, as far as they lie in the present row and `rows` more, and their values fit `room`. */
  private step(rows: number, room: number): Step {
    const { depth, defined } = this.last;
    const most = Math.min(this.leftInPage, STEP, depth > 0 ? STEP : rows);
    if (depth === 0 && this.leaf.physical < Physical.bytes && this.definitions.takeRun(defined, most)) {
      // Numbers with no null among them, of which as many are read as are asked for.
      const values = this.readValues(most, Infinity);
      return {
        repetitions: NO_LEVELS,
        definitions: NO_LEVELS,
        valueCount: most,
        isDense: true,
        length: most,
        begun: most,
        values,
      };
    }
    const repetitions = this.repetitions.peek(most);
    const cut = (count: number): { end: number; begun: number } =>
      depth > 0 ? endOfRows(repetitions.subarray(0, count), rows) : { end: count, begun: count };
    let { end, begun } = cut(most);
    const definitions = this.definitions.peek(end);
    const counts = countsOf(definitions, this.last);
    const values = counts.valueCount > 0 ? this.readValues(counts.valueCount, room) : undefined;
    const valueCount = values?.vector.length ?? 0;
    if (valueCount < counts.valueCount) ({ end, begun } = cut(endOfValues(definitions, defined, valueCount)));
    this.repetitions.take(end);
    this.definitions.take(end);
    return {
      repetitions: repetitions.subarray(0, end),
      definitions: definitions.subarray(0, end),
      valueCount,
      isDense: counts.isDense,
      length: end,
      begun,
      values,
    };
  }

  private joined(pieces: readonly Vector[]): Vector {
    if (pieces.length === 0) return plainReader(this.leaf, new Uint8Array(0))(0, 1).vector;
    const values = pieces.length > 1 ? concatLazily(pieces) : pieces[0];
    const isKept = keepsDictionary(this.chunk, this.dictionary?.length ?? 0);
    return isKept || this.leaf.physical < Physical.bytes ? values : flat(values);
  }

  read(rows: number, room: number): Vector {
    const { last, group } = this;
    // The root is never null.
    const builders = this.path.slice(1).map((layer) => new LayerBuilder(layer));
    const entryBytes = entryBytesOf(this.path);
    const pieces: Vector[] = [];
    let [begun, size] = [0, 0];
    for (let wanted = rows; (wanted > 0 || last.depth > 0) && this.hasMore(); wanted = size < room ? rows - begun : 0) {
      const step = this.step(wanted, size < room ? room - size : COLUMN_BYTES);
      if (step.length === 0) break;
      this.leftInPage -= step.length;
      for (const builder of builders) builder.add(step, last);
      if (step.values) pieces.push(step.values.vector);
      begun += step.begun;
      size += (step.values?.size ?? 0) + step.length * entryBytes;
      if (wanted === 0) checkUnpacked(group.file.path, 'One row', this.chunk.size, size - room, group.settings);
    }
    if (begun === 0) throw tooFewRows();
    const stored = builders[builders.length - 1].finish(this.joined(pieces));
    const leaf = leafVector(this.leaf, stored, group.file.path);
    return builders.slice(0, -1).reduceRight((inner, builder) => builder.finish(inner), leaf);
  }

  skip(rows: number): void {
    for (let left = rows; left > 0;) left -= this.read(Math.min(left, STEP), COLUMN_BYTES).length;
  }
}
