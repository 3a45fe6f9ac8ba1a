// How the file is written. Each mark is one byte, or `Mark.none`.

export let separator = 0;
export let quote = 0;
/** It makes a quote or another escape plain. If quotes are only doubled, there is none. */
export let escape = 0;
export let comment = 0;
/** The two bytes that end a line, alone or as a pair. They are the same if only one does. */
export let lineFeed = 0;
export let carriageReturn = 0;

export let readsDoubledQuotes = false;
export let multiLine = false;
export let mostCells = 0;
export let mostBytes = 0;

export let nullLength = 0;
export let trimsStart = false;
export let trimsEnd = false;
export let hasDecimalCommas = false;

export function setMarks(between: i32, around: i32, before: i32, remark: i32, feed: i32, back: i32): void {
  separator = between;
  quote = around;
  escape = before;
  comment = remark;
  lineFeed = feed;
  carriageReturn = back;
}

export function setRecordRules(doubles: bool, spansLines: bool, cells: i32, bytes: i32): void {
  readsDoubledQuotes = doubles;
  multiLine = spansLines;
  mostCells = cells;
  mostBytes = bytes;
}

export function setCellRules(nullBytes: i32, start: bool, end: bool, commas: bool): void {
  nullLength = nullBytes;
  trimsStart = start;
  trimsEnd = end;
  hasDecimalCommas = commas;
}
