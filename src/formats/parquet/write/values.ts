// The values of one column in a workspace: what pages need of them, whatever their type.
import { Found, type Order } from '../../../kernels/assembly/parquet-write/layout.js';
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
  /** Of a dictionary, and of the values from `rest` on. There is at least one value. */
  bounds(entries: Span, rest: number): Bounds;
  /** How many fit in `size` bytes when plain. */
  countWithin(values: Span, size: number): number;
  /** Returns where they end. */
  writePlain(values: Span, out: number): number;
}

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
    bounds(entries, rest) {
      const values = rest === count ? entries : { address: numbers, count };
      kernels.boundNumbers(values.address, values.count, order);
      if (words[Found.least >> 2] < 0) return {};
      const [least, greatest] = [Found.least, Found.greatest].map((found) => {
        const at = values.address + words[found >> 2] * width;
        const number = bytes.slice(at, at + column.width);
        return isLongDecimal ? number.reverse() : number;
      });
      return boundsOfNumbers(least, greatest, order);
    },
    countWithin: (values, size) => Math.min(values.count, Math.floor(size / width)),
    writePlain,
  };
}

export function loadTexts(workspace: PageWorkspace, pending: PendingTexts, column: Column): Values {
  const { kernels, bytes, words } = workspace;
  const { count } = pending;
  const [offsets, data, picks] = [pending.offsets, pending.data, pending.picks].map((part) => load(workspace, part));

  function textAt(found: Found): Uint8Array {
    const place = (offsets >> 2) + words[found >> 2];
    return bytes.subarray(data + words[place], data + words[place + 1]);
  }

  return {
    code(room) {
      const known = workspace.reserve(pending.offsets.size);
      bytes.fill(0xff, known, known + pending.offsets.size);
      return kernels.codeTexts(offsets, data, known, picks, count, ...room);
    },
    span: (start, end) => ({ address: picks + 4 * start, count: end - start }),
    bounds(entries, rest) {
      words[Found.least >> 2] = words[Found.greatest >> 2] = words[picks >> 2];
      kernels.boundTexts(offsets, data, entries.address, entries.count);
      kernels.boundTexts(offsets, data, picks + 4 * rest, count - rest);
      return boundsOfTexts(textAt(Found.least), textAt(Found.greatest), column.type.kind === 'string');
    },
    countWithin: (values, size) => kernels.textsWithin(offsets, values.address, values.count, size),
    writePlain: (values, out) => kernels.writeTexts(offsets, data, values.address, values.count, out),
  };
}
