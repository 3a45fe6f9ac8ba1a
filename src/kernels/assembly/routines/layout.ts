import { Memory } from '../memory.js';

export const enum Most {
  arguments = 32,
  /** The places of the table of answers, and how many may be taken. */
  places = 1 << 15,
  answers = 20000,
  /** The words that a regular expression may use for its groups, and for its choices. */
  registers = 256,
  stack = 1 << 15,
}

/** The words that describe an argument. */
export const enum Argument {
  /** The address of its values, or of the offsets of its text. */
  values,
  /** Text lies at this address plus its offset. */
  base,
  /** Bytes a value, or zero for text. */
  width,
  /** Zero for a constant, which has one row, and otherwise -1. */
  mask,
  valid,
  words = 8,
}

/** The words of a place in the table of answers. */
export const enum Answer {
  topic,
  question,
  first,
  second,
  third,
  words = 8,
}

export const enum Region {
  arguments = Memory.firstFree,
  registers = Region.arguments + 4 * Argument.words * Most.arguments,
  stack = Region.registers + 4 * Most.registers,
  /** The address of each place that waits for its answer. */
  unanswered = Region.stack + 4 * Most.stack,
  answers = Region.unanswered + 4 * Most.places,
  free = Region.answers + 4 * Answer.words * Most.places,
}

/** What a routine may write after the end of its room, in place of checking each small step. */
export const enum Slack {
  bytes = 256,
}

export const enum Side {
  leading = 1,
  trailing = 2,
}

/** What stands for `_` in a LIKE pattern: a byte that UTF-8 never has. */
export const enum Wildcard {
  one = 0xff,
}

/** A set of characters. Bit `c >> 4` of its byte `c & 15` says whether it has the ASCII character `c`. */
export const enum CharacterSet {
  /** The place of a word for all other characters: `none`, `all`, or else the topic to ask. */
  beyondAscii = 16,
  bytes = 32,
  none = 0,
  all = -1,
}

/** A step of a regular expression is three words: one of these and two numbers. */
export const enum Instruction {
  /** These have the number of a set. */
  character,
  greedyRun,
  /** Also has the set at which it must stop: what may follow it, and what it cannot take. */
  lazyRun,
  /** Goes on at the first step, and failing that at the second. */
  choose,
  jump,
  save,
  progress,
  textStart,
  textEnd,
  lastLineEnd,
  wordBoundary,
  noWordBoundary,
  match,
}

/** How a search for a regular expression goes. */
export const enum Search {
  /** It tries each place at which a match may begin. */
  likelyPlaces,
  everyPlace,
  startOnly,
  /** The pattern is just one character of a set, or a run of them. */
  character,
  run,
}

/** What can be read from a date or a time. Those that have names count from 1. */
export const enum Field {
  year,
  month,
  day,
  hour,
  minute,
  second,
  /** The digits after the point, as nanoseconds. */
  fraction,
  yearOfCentury,
  halfOfDay,
  /** 1 to 12. */
  clockHour,
  offset,
  quarter,
  dayOfYear,
  /** From Monday. */
  weekday,
  weekdayFromZero,
  weekdayFromSunday,
  week,
  yearOfWeek,
  /** Always 1, so that plain text is a field with one name. */
  one,
}

/** The words of a step of a datetime pattern. */
export const enum PatternStep {
  field,
  /** Digits. For an offset, whether it must have minutes. For names, the number of the first. */
  least,
  /** For an offset, the byte before its minutes. For names, how many there are. */
  most,
  /** Digits left to the steps after it. For an offset, whether it may be `Z`. For names, `named`. */
  reserved,
  words,
  named = -1,
  /** A name is padded to this size, and its last byte is its length. */
  nameBytes = 16,
}

/** How an interval is held. */
export const enum Interval {
  months,
  /** A number of days, which are as long as the calendar makes them. */
  days,
  /** The whole days among them are those of the calendar. */
  micros,
  calendar,
}

export const enum Zone {
  /** A question to a zone is an instant in seconds, shifted right by this. */
  spanBits = 19,
}

export const enum Rounding {
  halfUp,
  halfEven,
  down,
  floor,
  ceiling,
}
