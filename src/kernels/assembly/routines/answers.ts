// What only JavaScript knows, such as a zone's offsets or a letter's capital, is asked of it once and kept in a hash
// table. A row that meets an open question is declined, and may be tried again once that has been answered.
import { Answer, Most, Region } from './layout.js';
import { decline } from './rows.js';

const PLACE_BYTES = 4 * Answer.words;
/** Zeros, which stand in for an answer that is missing. */
const BLANK = memory.data(PLACE_BYTES);
/** The word of a place that is set while it waits. */
const IS_OPEN = 4 * (Answer.words - 1);

let taken = 0;
let waiting = 0;

/** How many places are listed as waiting. The caller must answer them all. */
export function unanswered(): i32 {
  const count = waiting;
  for (; waiting > 0; waiting--) store<i32>(load<i32>((waiting - 1) << 2, Region.unanswered), 0, IS_OPEN);
  return count;
}

/** Empties the table if it is full. */
export function forget(): void {
  if (taken < Most.answers) return;
  memory.fill(Region.answers, 0, Region.free - Region.answers);
  taken = 0;
}

function withoutAnswer(place: i32, topic: i32, question: i32): i32 {
  if (load<i32>(place) === 0 && taken < Most.answers) {
    taken++;
    store<i32>(place, topic, 4 * Answer.topic);
    store<i32>(place, question, 4 * Answer.question);
    store<i32>(place, 1, IS_OPEN);
    store<i32>(waiting++ << 2, place, Region.unanswered);
  }
  return i32(BLANK) + decline();
}

/** The address of the answer's place. Topics count from 1. */
// @inline
export function ask(topic: i32, question: i32): i32 {
  const key = (u64(u32(question)) << 32) | u64(topic);
  let place = Region.answers + (((question + topic * 0x3779b1) * 0x9e3779b1) >>> 17) * PLACE_BYTES;
  while (load<u64>(place) !== key && load<u64>(place) !== 0) {
    place = place + PLACE_BYTES < Region.free ? place + PLACE_BYTES : Region.answers;
  }
  return load<u64>(place) === key && load<i32>(place, IS_OPEN) === 0 ? place : withoutAnswer(place, topic, question);
}
