import type { ScanFilter, Usage } from '../plan/source.js';
import type { Statistics } from '../plan/statistics.js';
import type { Working } from '../plan/working.js';
import type { Options } from '../settings/options.js';
import type { Settings } from '../settings/settings.js';
import type { InputFile } from '../storage/input-file.js';
import type { Field } from '../types/data-type.js';
import type { Allocator } from '../vector/allocate.js';
import type { Chunk } from '../vector/batch.js';

/** What a query wants of a file's own columns, partition columns aside. */
export interface FileScan {
  readonly fields: readonly Field[];
  readonly usage: readonly Usage[];
  readonly filters: readonly ScanFilter[];
  readonly limit?: number;
  readonly options: Options;
  readonly settings: Settings;
}

export interface MalformedRecord {
  readonly file: InputFile;
  /** Where the record begins in the file's text. */
  readonly offset: number;
  /** What is wrong, as it follows "the record": `is not valid JSON`. */
  readonly problem: string;
}

/** What is amiss with whole files, in one way. */
interface FileNotes {
  count: number;
  /** A sentence for each of the first few files. */
  readonly problems: string[];
  readonly advice: string;
}

/** The malformed records of a scan or a split. Plain data, so that a worker can send it back. */
export interface MalformedLog {
  count: number;
  first?: MalformedRecord;
  /** By the code of their warning. */
  notes?: Record<string, FileNotes>;
}

/** Takes rows, and hands on bytes as they are ready. A chunk's memory may be used again once `write` returns. */
export interface Encoder {
  write(chunk: Chunk): void;
  close(): void;
}

/** An encoder that can have much work at once, however few rows it is given. The chunk must last until `write` ends. */
export interface PausingEncoder {
  readonly pauses: true;
  write(chunk: Chunk): Working;
  close(): Working;
}

/**
 * How to write files whose pieces (some lines, or a row group) can be encoded apart, on any thread, and laid end to
 * end. `Note` is plain data that the file's tail must know of a piece.
 */
export interface PieceWriter<Note = unknown> {
  /** With fewer rows than this to an encoder, the file grows. */
  readonly leastRows: number;
  head(): Uint8Array;
  /** Any number of them may serve one file. The bytes of a piece are good only until `sink` returns. */
  encoder(sink: (bytes: Uint8Array, note?: Note) => void): Encoder | PausingEncoder;
  /** Given each piece that came with a note, and its place in the file. */
  tail(pieces: readonly { readonly offset: number; readonly note: Note }[]): Uint8Array;
}

/** Some consecutive files. */
export interface FileBundle {
  readonly count: number;
  /** Their rows, and how many of them each has. Without them, each file is to be read alone. */
  readonly rows?: { readonly chunk: Chunk; readonly lengths: readonly number[] };
}

/** One kind of file. `Part` is plain data that names a piece of one: a range of bytes, or some row groups. */
export interface FileFormat<Part = unknown> {
  /** Whether two fields of a file may have one name. */
  readonly allowsRepeatedNames?: boolean;
  /** Whether, with these options, it reads fields whose names differ only in case. */
  keepsCases?(options: Options): boolean;
  /** The columns of the files, of which there is at least one. */
  inferSchema(files: readonly InputFile[], options: Options, settings: Settings): Working<readonly Field[]>;
  /** Throws if the options cannot be meant for these files. It comes before any schema is inferred. */
  checkFiles?(files: readonly InputFile[], options: Options, settings: Settings): Working;
  /** Throws if the options, or the schema that will be read, are of no use. */
  check?(fields: readonly Field[], options: Options, settings: Settings): void;
  /**
   * Pieces that can be read apart from one another, in order, or `undefined` if the file must be read whole. `threads`
   * is how many of them this file should keep busy.
   */
  parts?(file: InputFile, scan: FileScan, threads?: number): Working<readonly Part[] | undefined>;
  /** How many of the file's bytes a part reads, in a format where that may be few of them. */
  bytesIn?(part: Part): number;
  /** What a few of the files tell of them all, in a format that keeps count. */
  statistics?(files: readonly InputFile[], fields: readonly Field[], settings: Settings): Statistics;
  /** Streams one part or, without one, the whole file. What it takes from `memory` lasts until the next chunk is asked for. */
  read(file: InputFile, scan: FileScan, malformed: MalformedLog, part?: Part, memory?: Allocator): Iterable<Chunk>;
  /** A quicker way through many small files. It covers them all, in order. */
  readBundles?(files: readonly InputFile[], scan: FileScan, memory: Allocator): Iterable<FileBundle>;
  /** Encodes one file, handing its bytes to `sink` as they are ready. */
  writer?(fields: readonly Field[], options: Options, settings: Settings, sink: (bytes: Uint8Array) => void): Encoder;
  /** In place of `writer`. It throws if the fields or the options are of no use. */
  pieceWriter?(fields: readonly Field[], options: Options, settings: Settings): PieceWriter;
}
