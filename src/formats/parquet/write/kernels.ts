import code from 'kernel:parquet-write';
import type { Order } from '../../../kernels/assembly/parquet-write/layout.js';
import { KernelModule, type Workspace } from '../../../kernels/workspace.js';
import type { ByteSink } from '../../../values/byte-sink.js';
import { contentOf } from './buffers.js';

/** The end of what the kernels that make a dictionary are given: addresses, but for the bits of the table. */
export type DictionaryRoom = [table: number, bits: number, dictionary: number, ids: number];

interface Kernels {
  closeLevels(levels: number, slots: number, highest: number): void;
  countValues(levels: number, slots: number, highest: number): number;
  slotsHolding(levels: number, slots: number, highest: number, values: number): number;
  codeNumbers(values: number, width: number, count: number, ...room: DictionaryRoom): number;
  codeTexts(
    offsets: number,
    data: number,
    known: number,
    picks: number,
    count: number,
    ...room: DictionaryRoom
  ): number;
  boundNumbers(values: number, count: number, order: Order): void;
  boundTexts(offsets: number, data: number, picks: number, count: number): void;
  textsWithin(offsets: number, picks: number, count: number, size: number): number;
  toBigEndian(values: number, count: number, width: number): void;
  writeLevels(levels: number, count: number, highest: number, out: number): number;
  writeIds(ids: number, count: number, out: number): number;
  writeBooleans(values: number, count: number, out: number): number;
  writeTexts(offsets: number, data: number, picks: number, count: number, out: number): number;
}

export const PAGE_KERNELS = new KernelModule<Kernels>(code);

export type PageWorkspace = Workspace<Kernels>;

/** Copies a buffer into a region of its own, and gives the address. */
export function load(workspace: PageWorkspace, buffer: ByteSink): number {
  const address = workspace.reserve(buffer.size);
  workspace.bytes.set(contentOf(buffer), address);
  return address;
}
