// One word of each of some values, side by side.
import { Key, KeyKind } from './layout.js';
import { doubleWord, flipOf, intAt, intWord, lesser, sharedBytes, signedWord, TEXT_STEP, textWord } from './words.js';

/** Gives the level of the next word, or zero if no value has one. */
function fillText(words: i32, places: i32, count: i32, key: i32, level: i32): i32 {
  const values = load<i32>(key, Key.values);
  const offsets = load<i32>(key, Key.offsets);
  const flip = flipOf(key);
  let shortfalls = 0;
  for (let i = 0; i < count; i++) {
    const bounds = offsets + (intAt(places, i) << 2);
    const end = load<i32>(bounds, 4);
    const from = lesser(load<i32>(bounds) + level, end);
    shortfalls |= from + TEXT_STEP - end;
    store<u64>(words + (i << 3), textWord(values + from, end - from) ^ flip);
  }
  return shortfalls < 0 ? level + TEXT_STEP : 0;
}

/** Most wide decimals fit in 64 bits, and then one word does. */
function fillWide(words: i32, places: i32, count: i32, values: i32, flip: u64, level: i32): i32 {
  let excess: i64 = 0;
  for (let i = 0; i < count; i++) {
    const at = values + (intAt(places, i) << 4);
    excess |= load<i64>(at, 8) ^ (load<i64>(at) >> 63);
    store<u64>(words + (i << 3), (level ? load<u64>(at) : signedWord(at)) ^ flip);
  }
  if (level !== 0 || excess === 0) return 0;
  for (let i = 0; i < count; i++) store<u64>(words + (i << 3), signedWord(values + (intAt(places, i) << 4) + 8) ^ flip);
  return 8;
}

/** Writes the word at `level` of the values at `places`. It gives the next level, or zero after the last. */
export function fillWords(words: i32, places: i32, count: i32, key: i32, level: i32): i32 {
  const kind = load<i32>(key, Key.kind);
  const values = load<i32>(key, Key.values);
  const flip = flipOf(key);
  if (kind === KeyKind.text) return fillText(words, places, count, key, level);
  if (kind === KeyKind.wide) return fillWide(words, places, count, values, flip, level);
  if (kind === KeyKind.int) {
    for (let i = 0; i < count; i++) store<u64>(words + (i << 3), intWord(values, intAt(places, i)) ^ flip);
  } else if (kind === KeyKind.long) {
    for (let i = 0; i < count; i++) store<u64>(words + (i << 3), signedWord(values + (intAt(places, i) << 3)) ^ flip);
  } else {
    for (let i = 0; i < count; i++) store<u64>(words + (i << 3), doubleWord(values, intAt(places, i)) ^ flip);
  }
  return 0;
}

/** The first level from `level` on at which the texts differ or one ends. None is shorter than `level`. */
export function pastSharedText(places: i32, count: i32, key: i32, level: i32): i32 {
  const values = load<i32>(key, Key.values) + level;
  const offsets = load<i32>(key, Key.offsets);
  const first = values + intAt(offsets, intAt(places, 0));
  let shared = i32.MAX_VALUE;
  for (let i = 0; i < count && shared > 0; i++) {
    const bounds = offsets + (intAt(places, i) << 2);
    const start = load<i32>(bounds);
    shared = sharedBytes(first, values + start, min(shared, load<i32>(bounds, 4) - start - level));
  }
  return level + shared;
}
