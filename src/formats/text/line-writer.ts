import type { Options } from '../../settings/options.js';
import { structVector } from '../../vector/vector.js';
import type { PieceWriter } from '../format.js';
import { encoderOf, transcoderOf } from './encoding.js';
import { type RowFormat, RowTexts } from './row-texts.js';

const NO_BYTES = new Uint8Array(0);

/** Writes a header, and then a line for each row. `lines` is given the columns as one struct. */
export function lineWriter(lines: RowFormat, options: Options, header = ''): PieceWriter {
  const texts = new RowTexts(lines);
  const head = header ? encoderOf(options)(header) : NO_BYTES;
  const beginsWithMark = encoderOf(options)('').length > 0;
  let encoders = 0;
  return {
    // A byte-order mark comes with the first line, so only one encoder can write it.
    leastRows: beginsWithMark && !header ? Infinity : 1,
    head: () => head,
    encoder(sink) {
      const transcode = transcoderOf(options);
      // The header has had the mark.
      if (header) transcode(NO_BYTES);
      encoders++;
      return {
        write: ({ length, columns }) =>
          texts.write(structVector(length, columns), (bytes, ends) =>
            sink(transcode(bytes.subarray(ends[0], ends[ends.length - 1]))),
          ),
        close(): void {
          if (--encoders === 0) texts.rest();
        },
      };
    },
    tail: () => NO_BYTES,
  };
}
