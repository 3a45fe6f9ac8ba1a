import { jsonOptionsOf } from './options.js';
import { jsonWriter } from './write.js';
import { textOption } from '../../settings/options.js';
import { structType } from '../../types/data-type.js';
import { ByteSink } from '../../values/byte-sink.js';
import { structVector } from '../../vector/vector.js';
import type { FileFormat } from '../format.js';
import { transcoderOf } from '../text/encoding.js';

export const jsonLinesWriter: NonNullable<FileFormat['writer']> = (fields, options, settings, sink) => {
  const json = jsonOptionsOf(options, settings, true);
  const lineSeparator = textOption(options, 'lineSep') ?? '\n';
  const transcode = transcoderOf(options);
  return {
    write({ length, columns }): void {
      const text = new ByteSink();
      const writeRow = jsonWriter(structVector(length, columns), structType(fields), json, text);
      for (let row = 0; row < length; row++) {
        writeRow(row);
        text.appendText(lineSeparator);
      }
      sink(transcode(text.bytes.subarray(0, text.size)));
    },
    close: () => undefined,
  };
};
