import code from 'kernel:parquet-read';
import { KernelModule } from '../../kernels/workspace.js';

export type Unpack = (from: number, end: number, to: number, limit: number, literals: number) => number;

/** What each does is told in `kernels/assembly/parquet-read`. A boolean comes back as a number. */
export interface Kernels {
  unsnappy: Unpack;
  unlz4: Unpack;
  unzstd: Unpack;
  startColumn(column: number, form: number, width: number, depth: number, defined: number): void;
  setDictionary(column: number, at: number, end: number, count: number, to: number): number;
  startPage(column: number, at: number, end: number, count: number, encoding: number, ...levelSizes: number[]): number;
  hasOldLevels(column: number, repetitions: number, definitions: number): number;
  makePlain(column: number, to: number, room: number): number;
  passPage(column: number, rows: number): number;
  startBatch(): void;
  decodePages(column: number, rows: number, room: number): number;
  layOutStrings(column: number): void;
  findNulls(depth: number, placed: number, defined: number): number;
  findLists(depth: number, placed: number, defined: number): number;
  spread(from: number, width: number, length: number, areIndices: boolean): void;
  resize(width: number, stored: number, isSigned: boolean): void;
  fromBigEndian(width: number): number;
  fromInt96(): void;
  fromNanoseconds(): void;
  listRowGroups(from: number, end: number, to: number, last: number): number;
  startBundle(leaves: number, read: number): void;
  forgetHeading(): void;
  addFile(size: number, mostRows: number): number;
  decodePieces(place: number, room: number): number;
}

export const PARQUET_READ = new KernelModule<Kernels>(code);
