// Columns from the records that the kernel found. A cell that it cannot parse goes to the general readers.
import { Kind, Region, Validity } from '../../kernels/assembly/csv/layout.js';
import { patternFor } from '../json/options.js';
import { type DataType, isFloating, isIntegral } from '../../types/data-type.js';
import { parseOffset, toInstant } from '../../values/time-zone.js';
import {
  allocate,
  type Allocator,
  type FixedLayout,
  fixedLayoutOf,
  onHeap,
  sequenceOf,
} from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import {
  bytesVector,
  type FixedArray,
  fixedVector,
  type FixedVector,
  longsOf,
  selectionOf,
  type Vector,
} from '../../vector/vector.js';
import { CellTable } from './cell-table.js';
import type { ColumnReader } from './columns.js';
import type { CsvOptions } from './options.js';
import type { PlainRecords } from './plain-records.js';

function kindOf(type: DataType, { shared, nanValue, positiveInf, negativeInf }: CsvOptions): Kind {
  if (isIntegral(type)) return Kind.whole;
  if (isFloating(type))
    return [nanValue, positiveInf, negativeInf].some((name) => /^-?\d/.test(name)) ? Kind.other : Kind.floating;
  const pattern = patternFor(type, shared);
  switch (type.kind) {
    case 'boolean':
      return Kind.boolean;
    case 'decimal':
      return Kind.decimal;
    case 'date':
      return pattern === undefined || pattern === 'yyyy-MM-dd' ? Kind.date : Kind.other;
    case 'timestamp_ntz':
      return pattern === undefined ? Kind.timestampNtz : Kind.other;
    case 'timestamp':
      if (pattern !== undefined) return Kind.other;
      return parseOffset(shared.zone()) === 0 ? Kind.timestampInUtc : Kind.timestampInZone;
    default:
      return Kind.other;
  }
}

const bytesOf = ({ buffer, byteOffset, byteLength }: FixedArray): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export class PlainColumns {
  private readonly kinds = new Map<DataType['kind'], Kind>();
  private readonly oddCells = new CellTable();

  constructor(
    private readonly plain: PlainRecords,
    private readonly csv: CsvOptions,
    /** For the vectors that are read. */
    private readonly memory: Allocator = onHeap,
  ) {}

  /** Call it for each new set of records, with how many of their columns will be read. */
  prepare(columns: number): void {
    this.plain.workspace.kernels.mapCells(columns);
  }

  /** Parses a column in records `[first, end)`, and returns the first whose cell is odd, or else `end`. */
  parse(column: number, type: DataType, first: number, end: number): number {
    let kind = this.kinds.get(type.kind);
    if (kind === undefined) this.kinds.set(type.kind, (kind = kindOf(type, this.csv)));
    const { width } = fixedLayoutOf(type) as FixedLayout;
    const { kernels } = this.plain.workspace;
    return type.kind === 'decimal'
      ? kernels.parseValues(column, first, end, kind, width, type.precision, type.scale)
      : kernels.parseValues(column, first, end, kind, width, 0, 0);
  }

  read(column: number, type: DataType, readOdd: ColumnReader, misfits: Uint8Array): Vector {
    const layout = fixedLayoutOf(type);
    const { plain, oddCells } = this;
    const { records, workspace } = plain;
    workspace.bytes.fill(0, Region.valid, Region.valid + records);
    if (!layout) return this.strings(column);
    const oddRows: number[] = [];
    workspace.words[Region.filled >> 2] = workspace.words[Region.locals >> 2] = 0;
    for (let row = 0; (row = this.parse(column, type, row, records)) < records; row++) {
      oddRows.push(row);
      oddCells.text.append(workspace.bytes, plain.word(Region.cellStart), plain.word(Region.cellEnd));
      oddCells.endCell(false);
    }
    const { Class, width } = layout;
    const values = this.memory(Class, (records * width) / Class.BYTES_PER_ELEMENT);
    values.set(new Class(workspace.memory, Region.values, values.length) as never);
    if (plain.word(Region.locals) > 0) this.placeInZone(longsOf(values));
    if (oddRows.length > 0) this.mend(bytesOf(values), oddRows, readOdd, misfits);
    return fixedVector(values, this.validity(), width);
  }

  private copyOf(address: number, length: number): Uint8Array {
    const copy = this.memory(Uint8Array, length);
    copy.set(this.plain.workspace.bytes.subarray(address, address + length));
    return copy;
  }

  private validity(): Uint8Array | null {
    const { records } = this.plain;
    return this.plain.word(Region.filled) < records ? this.copyOf(Region.valid, records) : null;
  }

  private strings(column: number): Vector {
    const { records, workspace } = this.plain;
    workspace.kernels.copyStrings(column);
    const offsets = this.memory(Int32Array, records + 1);
    offsets.set(new Int32Array(workspace.memory, Region.values, records + 1));
    return bytesVector(offsets, this.copyOf(Region.strings, offsets[records]), this.validity());
  }

  private placeInZone(timestamps: BigInt64Array): void {
    const { bytes } = this.plain.workspace;
    const zone = this.csv.shared.zone();
    for (let row = 0; row < timestamps.length; row++) {
      if (bytes[Region.valid + row] !== Validity.local) continue;
      timestamps[row] = toInstant(timestamps[row], zone);
      bytes[Region.valid + row] = Validity.value;
    }
  }

  /** Puts the values of the odd cells in their rows. */
  private mend(target: Uint8Array, rows: readonly number[], read: ColumnReader, misfits: Uint8Array): void {
    const { bytes, words } = this.plain.workspace;
    const oddMisfits = allocate(Uint8Array, rows.length);
    const cells = this.oddCells.view();
    const { values, valid, width } = flat<FixedVector>(
      read({ ...cells, valid: null }, selectionOf(sequenceOf(rows.length)), oddMisfits),
    );
    const source = bytesOf(values);
    rows.forEach((row, i) => {
      for (let byte = 0; byte < width; byte++) target[row * width + byte] = source[i * width + byte];
      misfits[row] |= oddMisfits[i];
      if (valid?.[i] !== 0) return;
      bytes[Region.valid + row] = 0;
      words[Region.filled >> 2]--;
    });
    this.oddCells.truncate(0);
  }
}
