// The values of one column in a workspace: what pages need of them, whatever their type.
import { Found, type Order } from '../../../kernels/assembly/parquet-write/layout.js';
import { flat, take } from '../../../vector/gather.js';
import { bytesVector, fixedVector, selectionOf, type Vector } from '../../../vector/vector.js';
import { Physical } from '../footer.js';
import { type DictionaryRoom, load, type PageWorkspace } from './kernels.js';
import type { PendingNumbers } from './pending-numbers.js';
import type { PendingTexts } from './pending-texts.js';
import type { Column } from './schema.js';
import { type Bounds, boundsOfNumbers, boundsOfTexts } from './statistics.js';

/** Values in a workspace, which may be the entries of a dictionary. */
export interface Span {
  readonly address: number;
  readonly count: number;
}

export interface Values {
  /** Makes a dictionary, and gives how many of the first values it holds. Some types have none. */
  code?(room: DictionaryRoom): number;
  /** Values `[start, end)`. */
  span(start: number, end: number): Span;
  /** The least and the greatest of a dictionary and of the values from `rest` on. There is at least one value. */
  extremes(entries: Span, rest: number): Span[];
  bounds(extremes: readonly Span[]): Bounds;
  /** Good until the workspace is given back. */
  vectorOf(values: Span): Vector;
  /** How many fit in `size` bytes when plain. */
  countWithin(values: Span, size: number): number;
  /** Returns where they end. */
  writePlain(values: Span, out: number): number;
}

const EXTREMES = [Found.least, Found.greatest];

export function loadNumbers(workspace: PageWorkspace, pending: PendingNumbers, column: Column): Values {
  const { kernels, bytes, words } = workspace;
  const { count, width } = pending;
  const order = column.order as Order;
  const numbers = load(workspace, pending.numbers);
  const isLongDecimal = column.physical === Physical.fixed;

  function writePlain(values: Span, out: number): number {
    if (column.physical === Physical.boolean) return kernels.writeBooleans(values.address, values.count, out);
    bytes.copyWithin(out, values.address, values.address + values.count * width);
    if (isLongDecimal) kernels.toBigEndian(out, values.count, column.width);
    return out + values.count * column.width;
  }

  return {
    code: width === 4 || width === 8 ? (room) => kernels.codeNumbers(numbers, width, count, ...room) : undefined,
    span: (start, end) => ({ address: numbers + start * width, count: end - start }),
    extremes(entries, rest) {
      const values = rest === count ? entries : { address: numbers, count };
      kernels.boundNumbers(values.address, values.count, order);
      return EXTREMES.map((found) => ({ address: values.address + words[found >> 2] * width, count: 1 }));
    },
    bounds(extremes) {
      const [least, greatest] = extremes.map(({ address }) => bytes.slice(address, address + column.width));
      return boundsOfNumbers(
        isLongDecimal ? least.reverse() : least,
        isLongDecimal ? greatest.reverse() : greatest,
        order,
      );
    },
    vectorOf: (values) =>
      fixedVector(bytes.subarray(values.address, values.address + values.count * width), null, width),
    countWithin: (values, size) => Math.min(values.count, Math.floor(size / width)),
    writePlain,
  };
}

export function loadTexts(workspace: PageWorkspace, pending: PendingTexts, column: Column): Values {
  const { kernels, bytes, words } = workspace;
  const { count } = pending;
  const [offsets, data, picks] = [pending.offsets, pending.data, pending.picks].map((part) => load(workspace, part));

  const texts = bytesVector(words.subarray(offsets >> 2, (offsets + pending.offsets.size) >> 2), bytes.subarray(data));
  const picksOf = (values: Span): Int32Array => new Int32Array(workspace.memory, values.address, values.count);
  const textOf = (text: number): Uint8Array => texts.data.subarray(texts.offsets[text], texts.offsets[text + 1]);

  return {
    code(room) {
      const known = workspace.reserve(pending.offsets.size);
      bytes.fill(0xff, known, known + pending.offsets.size);
      return kernels.codeTexts(offsets, data, known, picks, count, ...room);
    },
    span: (start, end) => ({ address: picks + 4 * start, count: end - start }),
    extremes(entries, rest) {
      for (const found of EXTREMES) words[found >> 2] = words[picks >> 2];
      kernels.boundTexts(offsets, data, entries.address, entries.count);
      kernels.boundTexts(offsets, data, picks + 4 * rest, count - rest);
      return EXTREMES.map((address) => ({ address, count: 1 }));
    },
    bounds: ([least, greatest]) =>
      boundsOfTexts(textOf(picksOf(least)[0]), textOf(picksOf(greatest)[0]), column.type.kind === 'string'),
    vectorOf: (values) => flat(take(texts, selectionOf(picksOf(values)))),
    countWithin: (values, size) => kernels.textsWithin(offsets, values.address, values.count, size),
    writePlain: (values, out) => kernels.writeTexts(offsets, data, values.address, values.count, out),
  };
}
