import { analysisError } from '../../errors/errors.js';
import { instantly } from '../../plan/working.js';
import { badOption, flagOption, type Options, textOption } from '../../settings/options.js';
import { field, type Field, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { ByteSink } from '../../values/byte-sink.js';
import { encodeUtf8 } from '../../values/utf8.js';
import type { Chunk } from '../../vector/batch.js';
import { bytesVector } from '../../vector/vector.js';
import { ByteWindow, START } from '../../storage/byte-window.js';
import { Byte } from '../../values/byte.js';
import type { FileFormat } from '../format.js';
import { checkUtf8, textOf } from './encoding.js';
import { plainTextWriter } from './writer.js';

function separatorOf(options: Options): string | undefined {
  const separator = textOption(options, 'lineSep');
  if (separator === '') throw badOption('lineSep', 'one or more characters', separator);
  return separator;
}

function checkFields(fields: readonly Field[]): void {
  if (fields.length <= 1 && fields.every(({ type }) => type.kind === 'string')) return;
  const given = fields.map(({ name, type }) => `${name} ${typeName(type)}`).join(', ');
  throw analysisError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', `A text file holds one string column, not: ${given}.`);
}

/** Finds the first line break in `[at, end)`, or `end`, and tells how long it is. */
interface Breaks {
  find(bytes: Uint8Array, at: number, end: number): number;
  lengthAt(bytes: Uint8Array, at: number): number;
}

const NO_BREAKS: Breaks = { find: (_bytes, _at, end) => end, lengthAt: () => 0 };

const USUAL_BREAKS: Breaks = {
  find(bytes, at, end) {
    while (at < end && bytes[at] !== Byte.lineFeed && bytes[at] !== Byte.carriageReturn) at++;
    return at;
  },
  lengthAt: (bytes, at) => (bytes[at] === Byte.carriageReturn && bytes[at + 1] === Byte.lineFeed ? 2 : 1),
};

const breaksAt = (mark: Uint8Array): Breaks => ({
  find(bytes, at, end) {
    for (; at + mark.length <= end; at++) {
      let matched = 0;
      while (matched < mark.length && bytes[at + matched] === mark[matched]) matched++;
      if (matched === mark.length) return at;
    }
    return end;
  },
  lengthAt: () => mark.length,
});

export const TEXT_FORMAT: FileFormat = {
  inferSchema: () => instantly([field('value', STRING)]),

  check(fields, options): void {
    checkFields(fields);
    separatorOf(options);
  },

  *read(file, { fields, options, settings, limit }): Generator<Chunk> {
    const separator = separatorOf(options);
    const isWhole = flagOption(options, 'wholetext', false);
    const breaks = isWhole ? NO_BREAKS : separator ? breaksAt(encodeUtf8(separator)) : USUAL_BREAKS;
    const step = Math.max(1, Math.min(settings.batchSize, limit ?? Infinity));
    const text = textOf(file, options, settings.threads);
    const stream = text.open();
    try {
      const window = new ByteWindow(file.path, stream);
      const lines = new ByteSink();
      for (let at = START; !window.isLast || at < window.end;) {
        const { bytes, end, isLast } = window;
        const first = at;
        const offsets = [0];
        while (offsets.length <= step && at < end) {
          const stop = breaks.find(bytes, at, end);
          // A carriage return at the very end may yet be followed by a line feed.
          if (!isLast && (stop === end || (stop === end - 1 && bytes[stop] === Byte.carriageReturn))) break;
          lines.append(bytes, at, stop);
          offsets.push(lines.size);
          at = Math.min(end, stop + breaks.lengthAt(bytes, stop));
        }
        if (at === first) {
          window.slide(at);
          at = START;
          continue;
        }
        checkUtf8(text, window, first, at);
        const column = bytesVector(Int32Array.from(offsets), lines.toBytes());
        lines.size = 0;
        yield { length: column.length, columns: fields.map(() => column) };
      }
    } finally {
      stream.close();
    }
  },

  pieceWriter(fields, options) {
    checkFields(fields);
    return plainTextWriter(separatorOf(options) ?? '\n', options);
  },
};
