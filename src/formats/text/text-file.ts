import { badOption, type Options, textOption } from '../../settings/options.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { type ByteStream, piecesOf, rawStream, reading, streamOfPieces } from '../../storage/byte-stream.js';
import { type Codec } from '../../storage/compression/codecs.js';
import { unpackedAhead } from '../../storage/compression/read-ahead.js';
import type { InputFile } from '../../storage/input-file.js';
import { Byte } from '../../values/byte.js';
import { namedCharset } from './charset-names.js';
import { decoderFor } from './charsets.js';
import { recognizeText } from './recognize.js';
import { charsetOf } from './sniff-charset.js';

/** Bytes `[start, end)` of a file's text. A range holds the lines that begin in it. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export const RANGE_BYTES = 4 << 20;

/** A file as UTF-8 whose lines end as usual, whatever its compression, its encoding and the `lineSep` option. */
export class TextFile {
  private readonly codec?: Codec;
  private readonly encoding: string;
  private readonly markLength: number;
  private readonly separator?: string;

  constructor(
    readonly file: InputFile,
    options: Options,
    /** With more than one, another thread may decompress. */
    private readonly threads = 1,
  ) {
    const { codec, head } = recognizeText(file);
    this.codec = codec;
    ({ charset: this.encoding, markLength: this.markLength } = charsetOf(head, namedCharset(options)));
    const separator = textOption(options, 'lineSep');
    if (separator === '') throw badOption('lineSep', 'one character or more', separator);
    if (separator !== undefined && !/^(\r?\n|\r)$/.test(separator)) this.separator = separator;
  }

  private get isPlain(): boolean {
    return this.encoding === 'utf-8' && this.separator === undefined;
  }

  /** What to do about bytes that do not decode. */
  get encodingAdvice(): string {
    const lead = this.markLength > 0 ? 'Take the byte-order mark off the file, and name its' : "Name the file's";
    return `${lead} encoding with the option 'encoding', such as windows-1252, or convert it to UTF-8`;
  }

  private *transcode(stream: ByteStream): Generator<Uint8Array> {
    const { separator } = this;
    const decode = decoderFor(this.encoding);
    const problem = `it cannot be decoded as ${this.encoding.toUpperCase()}. ${this.encodingAdvice}`;
    const withoutBreaks = (line: string): string => line.replace(/[\r\n]/g, ' ');
    let held = '';
    for (const piece of piecesOf(stream)) {
      let text = held + reading(this.file.path, () => decode(piece), problem);
      if (separator !== undefined) {
        const lines = text.split(separator);
        // The last line may end in the first half of a separator.
        held = (lines.at(-1) as string).slice(-separator.length).replace(/^[\udc00-\udfff]/, '');
        text = lines.map(withoutBreaks).join('\n');
        text = text.slice(0, text.length - held.length);
      }
      yield encodeUtf8(text);
    }
    yield encodeUtf8(withoutBreaks(held) + reading(this.file.path, decode, problem));
  }

  open(): ByteStream {
    const stream = this.codec ? unpackedAhead(this.file, this.codec, this.threads) : rawStream(this.file);
    stream.read(new Uint8Array(this.markLength));
    return this.isPlain ? stream : streamOfPieces(this.transcode(stream), () => stream.close());
  }

  /** Ranges of a few megabytes that cover the text, or `undefined` if it can only be read from its start. */
  ranges(): ByteRange[] | undefined {
    if (this.codec || !this.isPlain) return undefined;
    const count = Math.ceil(this.file.size / RANGE_BYTES);
    return Array.from({ length: count }, (_, i) => ({
      start: i * RANGE_BYTES,
      end: i === count - 1 ? Infinity : (i + 1) * RANGE_BYTES,
    }));
  }

  /** The first place in `[from, limit)` at which a line begins, or else `limit`. */
  private lineStart(from: number, limit: number): number {
    if (from === 0 || from === Infinity) return from;
    const stream = this.openBytes(from - 1, limit - 1);
    try {
      for (const piece of piecesOf(stream, 1 << 12)) {
        const found = piece.indexOf(Byte.lineFeed);
        if (found >= 0) return from + found;
        from += piece.length;
      }
      return limit;
    } finally {
      stream.close();
    }
  }

  /** Bytes of a file that has {@link ranges}. */
  openBytes(start: number, end: number): ByteStream {
    return rawStream(this.file, this.markLength + start, this.markLength + end);
  }

  /** The lines that begin in one of {@link ranges}, and where the first of them does. */
  openRange({ start, end }: ByteRange): { stream: ByteStream; offset: number } {
    const offset = this.lineStart(start, end);
    if (offset === end) return { stream: rawStream(this.file, 0, 0), offset };
    const last = this.lineStart(end, Infinity);
    return { stream: this.openBytes(offset, last), offset };
  }

  /** The line, from 1, that holds a byte of the text. Counting when asked keeps it out of the parsers' loops. */
  lineAt(offset: number): number {
    const stream = this.open();
    try {
      let [feeds, returns] = [0, 0];
      for (const piece of piecesOf(stream)) {
        for (let i = Math.min(piece.length, offset) - 1; i >= 0; i--) {
          if (piece[i] === Byte.lineFeed) feeds++;
          else if (piece[i] === Byte.carriageReturn) returns++;
        }
        if ((offset -= piece.length) <= 0) break;
      }
      return 1 + (feeds || returns);
    } finally {
      stream.close();
    }
  }
}
