// A file for each linked table.
import { Namer } from '../api/nested/distinct-names.js';
import { finished } from '../plan/working.js';
import { checkFields, type Encoding, type FileWriter, fileWriterOf } from '../sources/write/encode.js';
import { FileEncoder } from '../sources/write/file-encoder.js';
import { OutputFile } from '../sources/write/output-file.js';
import { encodeUtf8 } from '../values/utf8.js';
import type { Chunk } from '../vector/batch.js';
import { OVERWRITE_ADVICE } from './output.js';
import type { TableSink } from './table-rows.js';

/** File systems allow 255 bytes, which leaves room for a number and an extension. */
const MOST_NAME_BYTES = 200;

/** One plain name on any system: no separator, no leading dot or dash, and nothing that Windows keeps for a device. */
function safeName(name: string): string {
  const plain = name
    .normalize()
    .replace(/[^\p{L}\p{N}\p{M}_.@+=-]/gu, '_')
    .replace(/^[.-]|\.(?=\.)/g, '_')
    .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '$&_');
  // The end of a long name is what tells it from its neighbours.
  const letters = [...plain];
  let short = plain;
  for (let kept = MOST_NAME_BYTES / 4; encodeUtf8(short).length > MOST_NAME_BYTES; kept--)
    short = `${letters.slice(0, kept).join('')}__${letters.slice(-2 * kept).join('')}`;
  return short;
}

/** Names come from the data. One that is safe as it is keeps it, and the others are numbered if they then clash. */
export function fileNamesOf(tables: readonly string[], extension: string): string[] {
  const claims = tables.map((name) => ({ name: safeName(name), path: [name], isFixed: safeName(name) === name }));
  return new Namer('_').namesFor(claims, false).map((name) => `${name}${extension}`);
}

export class TableFile implements TableSink {
  readonly file: OutputFile;
  private readonly writer: FileWriter;
  private encoder?: FileEncoder;

  constructor(
    path: string,
    mayReplace: boolean,
    readonly encoding: Encoding,
  ) {
    checkFields(encoding.fields, encoding.format, encoding.settings);
    this.writer = fileWriterOf(encoding);
    this.file = new OutputFile(path, mayReplace, OVERWRITE_ADVICE);
  }

  /** Not before it is needed, so that an input of one slab has one file open at a time. */
  private get opened(): FileEncoder {
    return (this.encoder ??= new FileEncoder(this.writer, (bytes) => this.file.write(bytes)));
  }

  write(chunk: Chunk): void {
    finished(this.opened.write(chunk));
  }

  pause(isLast: boolean): void {
    if (isLast) finished(this.opened.close(() => finished(this.file.finish())));
    else if (this.encoder) finished(this.encoder.endPiece());
  }
}
