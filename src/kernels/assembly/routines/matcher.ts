// A backtracking matcher. It declines a row that takes too many steps, so no pattern can make it slow.
import { Byte } from '../../../values/byte.js';
import { CharacterSet, Instruction, Most, Region, Search } from './layout.js';
import { decline, wordAt } from './rows.js';
import { has, seek } from './sets.js';
import { stepBack, widthAt } from './utf8.js';

const STEP_BYTES = 12;
/** How often a row may go back on a choice, for each of its bytes. */
const RETURNS_A_BYTE = 32;

let steps = 0;
/** The first set has the characters with which a match may begin. */
let sets = 0;
let registerCount = 0;
let way = Search.likelyPlaces;
let start = 0;
let end = 0;
let returnsLeft = 0;

/** A program is two words, for the variables above, and then its steps. */
export function loadProgram(program: i32, setsAt: i32): void {
  registerCount = wordAt(program, 0);
  way = wordAt(program, 1);
  steps = program + 8;
  sets = setsAt;
}

// @inline
export function beginText(from: i32, to: i32): void {
  start = from;
  end = to;
  returnsLeft = RETURNS_A_BYTE * (to - from + 16);
}

/** Zero for a group that took no part. */
// @inline
export function groupStart(group: i32): i32 {
  return load<i32>(group << 3, Region.registers);
}

// @inline
export function groupEnd(group: i32): i32 {
  return load<i32>(group << 3, Region.registers + 4);
}

function isInWord(at: i32): bool {
  if (at < start || at >= end) return false;
  const byte: i32 = load<u8>(at);
  if (byte >= 0x80) decline();
  return u32((byte | 0x20) - Byte.lowerA) < 26 || u32(byte - Byte.zero) < 10 || byte === 0x5f;
}

/** Near the end, it declines whatever might be a line break. */
function isLastLineEnd(at: i32): bool {
  const byte: i32 = load<u8>(at);
  const mayBreak = byte === Byte.lineFeed || byte === Byte.carriageReturn || byte === 0xc2 || byte === 0xe2;
  if (at < end && end - at <= 3 && mayBreak) decline();
  return at === end;
}

/** The stack holds a step with the first and the last place at which to try it, or `~register` with its old value. */
// @inline
function push(top: i32, step: i32, from: i32, to: i32): i32 {
  store<i32>(top, step);
  store<i32>(top, from, 4);
  store<i32>(top, to, 8);
  return top + STEP_BYTES;
}

function giveUp(): bool {
  returnsLeft = -1;
  return decline() !== 0;
}

/** Whether a match begins at `at`. If not, the registers are as they were. */
function matchesAt(at: i32): bool {
  let step = steps;
  let top: i32 = Region.stack;
  while (top < Region.stack + 4 * Most.stack - STEP_BYTES) {
    const instruction = wordAt(step, 0);
    const operand = wordAt(step, 1);
    let goesOn = true;
    step += STEP_BYTES;
    switch (instruction) {
      case Instruction.character:
        goesOn = at < end && has(sets + operand * CharacterSet.bytes, at);
        at += widthAt(at);
        break;
      case Instruction.greedyRun: {
        const stop = seek(sets + operand * CharacterSet.bytes, at, end, false);
        if (stop > at) top = push(top, step, at, stepBack(stop));
        at = stop;
        break;
      }
      case Instruction.lazyRun:
        at = seek(sets + wordAt(step, -1) * CharacterSet.bytes, at, end, true);
        if (at < end && has(sets + operand * CharacterSet.bytes, at)) {
          top = push(top, step - STEP_BYTES, at + widthAt(at), at + widthAt(at));
        }
        break;
      case Instruction.choose:
        top = push(top, steps + wordAt(step, -1) * STEP_BYTES, at, at);
        step = steps + operand * STEP_BYTES;
        break;
      case Instruction.jump:
        step = steps + operand * STEP_BYTES;
        break;
      case Instruction.save:
        top = push(top, ~operand, wordAt(Region.registers, operand), 0);
        store<i32>(operand << 2, wordAt(step, -1) === 0 ? at : 0, Region.registers);
        break;
      case Instruction.progress:
        goesOn = at !== wordAt(Region.registers, operand);
        break;
      case Instruction.textStart:
        goesOn = at === start;
        break;
      case Instruction.textEnd:
        goesOn = at === end;
        break;
      case Instruction.lastLineEnd:
        goesOn = isLastLineEnd(at);
        break;
      case Instruction.wordBoundary:
      case Instruction.noWordBoundary:
        goesOn = (isInWord(at - 1) !== isInWord(at)) === (instruction === Instruction.wordBoundary);
        break;
      default:
        return true;
    }
    if (goesOn) continue;
    if (--returnsLeft < 0) break;
    do {
      if (top === Region.stack) return false;
      top -= STEP_BYTES;
      step = wordAt(top, 0);
      if (step < 0) store<i32>(~step << 2, wordAt(top, 1), Region.registers);
    } while (step < 0);
    at = wordAt(top, 2);
    if (at > wordAt(top, 1)) top = push(top, step, wordAt(top, 1), stepBack(at));
  }
  return giveUp();
}

/** Looks for the first match from `at` on. */
export function search(at: i32): bool {
  if (way >= Search.character) {
    at = seek(sets, at, end, true);
    store<i32>(Region.registers, at);
    store<i32>(Region.registers, way === Search.run ? seek(sets, at, end, false) : at + widthAt(at), 4);
    return at < end;
  }
  for (let i = 0; i < registerCount; i += 4) v128.store(i << 2, i32x4.splat(0), Region.registers);
  if (way === Search.startOnly) return at === start && matchesAt(at);
  for (; at <= end && returnsLeft >= 0; at += at < end ? widthAt(at) : 1) {
    if (way === Search.likelyPlaces && (at = seek(sets, at, end, true)) === end) break;
    if (matchesAt(at)) return true;
  }
  return false;
}

/** Looks for the match after the last. An empty one moves the search on by a character. */
// @inline
export function searchOn(): bool {
  const at = groupEnd(0);
  return at > groupStart(0) ? search(at) : at < end && search(at + widthAt(at));
}
