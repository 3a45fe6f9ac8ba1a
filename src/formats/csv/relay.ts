// Only the text before a place tells whether a line break there ends a record. So a part is read from a guess, and what
// it gives is held back until the part before it has handed over where it ended. Where nobody is reading the parts
// before, the threads that wait for them scout them, from guesses too.
import type { Options } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import { headOf } from '../../storage/byte-stream.js';
import { Byte } from '../../values/byte.js';
import { encodeUtf8 } from '../../values/utf8.js';
import type { TextFile } from '../text/text-file.js';
import { type Dialect, dialectWith } from './dialect.js';
import { type CsvPart, type Cutting, unlessFaulty, Word } from './parts.js';
import { type Reading, type RecordReader, withReader } from './record-reader.js';

/** What a part must know of those before it. */
interface Handover {
  /** Where its first record begins. */
  readonly offset: number;
  /** Whether one of them has met a record that does not escape as the others do. */
  readonly isMixed: boolean;
}

/** A handover is held as these bits, under its distance from the start of the range. */
const enum Bit {
  isKnown = 1,
  isMixed = 2,
}
const DISTANCE_SHIFT = 2;

const enum Escaping {
  unknown,
  doubled,
  backslashes,
}

/** How far before a range a quote is sought. The later figures are for files whose cells have line breaks. */
const LOOKS_BACK = [1 << 12, 1 << 16, 1 << 20];
/** After this long, a thread finds out for itself what it waits for. */
const WAIT_MILLISECONDS = 10;
const SKIMMING_STEP = 1 << 16;

const endOf = ({ offset, mixedAt }: RecordReader): Handover => ({ offset, isMixed: mixedAt !== undefined });

/** The last quote that can only open a cell, since it has a cell's end before it and text after it, or else -1. */
function lastOpeningQuote(bytes: Uint8Array, { csv }: Dialect): number {
  const [quote] = encodeUtf8(csv.quote);
  const ends = encodeUtf8(`\r\n${csv.separator}${csv.lineSeparator ?? ''}`);
  for (let at = bytes.length - 1; at > 0 && (at = bytes.lastIndexOf(quote, at - 1)) > 0;)
    if (ends.includes(bytes[at - 1]) && bytes[at + 1] !== quote && !ends.includes(bytes[at + 1])) return at;
  return -1;
}

/** A part's place in the line of those that hand over to one another. */
export class Relay {
  readonly dialect: Dialect;
  private readonly cutting: Cutting;
  private readonly index: number;

  constructor(
    private readonly text: TextFile,
    { cutting, index }: CsvPart,
    options: Options,
    settings: Settings,
  ) {
    [this.cutting, this.index] = [cutting, index];
    this.dialect = dialectWith(options, settings, cutting.start, cutting.separator);
    this.store(0, Word.handover, 0, { offset: cutting.start, isMixed: false });
  }

  /** Whether the next part, if there is one, has yet to learn where it begins. */
  get isAwaited(): boolean {
    return this.index + 1 < this.cutting.ranges.length && !this.handoverTo(this.index + 1);
  }

  /** Calls `attempt` with the records of the part, and again if the guess at their start was wrong. */
  settle<T>(attempt: (reading: Reading) => T, discard?: (outcome: T) => void): { outcome: T; start: Handover } {
    const { index } = this;
    this.claim(index);
    const guess = this.likelyStart(index);
    const outcome = attempt(this.readingOf(index, guess));
    let start: Handover | undefined;
    try {
      start = this.awaitHandover();
    } finally {
      if (start?.offset !== guess) discard?.(outcome);
    }
    return { outcome: start.offset === guess ? outcome : attempt(this.readingOf(index, start.offset)), start };
  }

  /** Tells the next part where it begins. Without a reader that has got there, that takes a pass. */
  handOn(start: Handover, reader?: RecordReader): void {
    const { index } = this;
    if (this.isAwaited)
      this.publish(index, start, reader ? endOf(reader) : this.skim(this.readingOf(index, start.offset)));
  }

  private publish(index: number, start: Handover, { offset, isMixed }: Handover): void {
    this.store(index + 1, Word.handover, index + 1, { offset, isMixed: isMixed || start.isMixed });
  }

  /** Sets a word of one part to a place in range number `range`, or after it. */
  private store(index: number, word: Word, range: number, { offset, isMixed }: Handover): void {
    const { found, ranges } = this.cutting;
    const distance = Math.max(0, offset - ranges[range].start);
    Atomics.store(
      found,
      index * Word.count + word,
      (distance << DISTANCE_SHIFT) | (isMixed ? Bit.isMixed : 0) | Bit.isKnown,
    );
    Atomics.notify(found, index * Word.count + word);
  }

  private load(index: number, word: Word, range: number): Handover | undefined {
    const bits = Atomics.load(this.cutting.found, index * Word.count + word);
    const offset = this.cutting.ranges[range].start + (bits >>> DISTANCE_SHIFT);
    return bits === 0 ? undefined : { offset, isMixed: (bits & Bit.isMixed) !== 0 };
  }

  private handoverTo(index: number): Handover | undefined {
    return this.load(index, Word.handover, index);
  }

  private likelyStart(index: number): number {
    return this.handoverTo(index)?.offset ?? this.guess(index);
  }

  private claim(index: number): boolean {
    return Atomics.exchange(this.cutting.found, index * Word.count + Word.isClaimed, 1) === 0;
  }

  private awaitHandover(): Handover {
    for (;;) {
      let [known, start] = [this.index, this.handoverTo(this.index)];
      if (start) return start;
      while (!start) start = this.handoverTo(--known);
      const isScouted = this.load(known, Word.scoutedStart, known)?.offset === start.offset;
      if (isScouted) {
        this.publish(known, start, this.load(known, Word.scoutedEnd, known + 1) as Handover);
      } else if (!this.scoutAfter(known)) {
        // The thread that claimed it may have guessed wrong, or stopped, or may be waiting for this one.
        Atomics.wait(this.cutting.found, (known + 1) * Word.count + Word.handover, 0, WAIT_MILLISECONDS);
        if (!this.handoverTo(known + 1)) this.publish(known, start, this.skim(this.readingOf(known, start.offset)));
      }
    }
  }

  /** Scouts a part from `first` on, if one is unclaimed. It goes backwards, to meet any thread that reads forwards. */
  private scoutAfter(first: number): boolean {
    let index = this.index - 1;
    while (index >= first && !this.claim(index)) index--;
    if (index < first) return false;
    const offset = this.likelyStart(index);
    const end = unlessFaulty(() => this.skim(this.readingOf(index, offset)));
    if (!end) return true;
    this.store(index, Word.scoutedEnd, index + 1, end);
    this.store(index, Word.scoutedStart, index, { offset, isMixed: false });
    return true;
  }

  private readingOf(index: number, from: number): Reading {
    return { from, limit: this.cutting.ranges[index].end, survey: this.survey };
  }

  private readonly survey = (ask: () => boolean): boolean => {
    const { found } = this.cutting;
    const last = found.length - 1;
    if (Atomics.load(found, last) === Escaping.unknown)
      Atomics.store(found, last, ask() ? Escaping.doubled : Escaping.backslashes);
    return Atomics.load(found, last) === Escaping.doubled;
  };

  private skim(reading: Reading): Handover {
    return withReader(this.text, this.dialect, reading, (reader) => {
      while (reader.advance(SKIMMING_STEP));
      return endOf(reader);
    });
  }

  /** Reads up to the range from a quote that opens a cell or, if none is near, from the start of a line. */
  private guess(index: number): number {
    const { ranges, start, hasBreaks } = this.cutting;
    const limit = ranges[index].start;
    let [from, bytes, quote]: [number, Uint8Array, number] = [limit, new Uint8Array(0), -1];
    for (const distance of hasBreaks ? LOOKS_BACK : LOOKS_BACK.slice(0, 1)) {
      from = Math.max(start, limit - distance);
      bytes = headOf(this.text.openBytes(from, limit), Math.max(0, limit - from));
      if ((quote = lastOpeningQuote(bytes, this.dialect)) >= 0) break;
    }
    // A character begins wherever the byte is no continuation.
    const anyStart = Math.max(
      bytes.lastIndexOf(Byte.lineFeed) + 1,
      bytes.findIndex((byte) => byte >> 6 !== 2),
    );
    const reading = { from: from + (quote < 0 ? anyStart : quote), limit, survey: this.survey };
    return unlessFaulty(() => this.skim(reading).offset) ?? limit;
  }
}
