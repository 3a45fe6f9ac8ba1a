// Finds what the keys of an object stand for. Records tend to list their keys in one order and one layout, so a key is
// remembered as it was spelled, with all that lies between two values, and the one that followed last time is tried first.
//
//   {"a": 1, "b": 2}  →  `"a": ` and `, "b": `
import { Byte } from '../../../values/byte.js';
import { Region, Size } from './layout.js';
import { newNode, Node } from './nodes.js';
import { byteAt, skipColon, skipSpace, stringEnd } from './scan.js';
import { unescape, written } from './strings.js';

/** A spelling, or a field's name. Its bytes follow it. */
@unmanaged
export class Key extends Node {
  /** The node that reads its value, or zero. */
  target: i32;
  length: i32;
  /** The node of its object: as it is for a spelling, and plus one for a name. */
  owner: i32;
  /** The next key in its slot. */
  chained: i32;
}

export const BYTES = 32;
/** A longer chain is not searched or added to, so that keys which were made to collide cost no more than others. */
const MOST_CHAINED = 16;

/** Matches nothing, and is the first guess after every new node. */
export let noKey = 0;
/** Stands for a spelling that there is no room to remember. */
let passingKey = 0;
/** What `findKey` leaves: where the value begins or, if there was no key, where the object ends. */
export let afterKey = 0;

export function dropKeys(): void {
  memory.fill(Region.slots, 0, 4 * Size.slots);
  noKey = newNode(BYTES + 16);
  changetype<Key>(noKey).length = 1;
  store<u8>(noKey, 0xff, BYTES);
  passingKey = newNode(BYTES);
  changetype<Key>(passingKey).next = noKey;
}

/** A bit for each of sixteen bytes that is the same in a key as in the text. */
// @inline
function sameBytes(key: i32, at: i32): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(key, BYTES)));
}

/** It is never true of a key of over 32 bytes. */
// @inline
export function isShortKeyAt(key: Key, at: i32): bool {
  const address = changetype<i32>(key);
  return ctz(~(sameBytes(address, at) | (sameBytes(address + 16, at + 16) << 16))) >= key.length;
}

// @inline
function isKeyAt(key: Key, at: i32): bool {
  let done = 0;
  while (sameBytes(changetype<i32>(key) + done, at + done) === 0xffff && done + 16 < key.length) done += 16;
  return done + ctz(~sameBytes(changetype<i32>(key) + done, at + done)) >= key.length;
}

// @inline
function slotOf(owner: i32, at: i32, length: i32): i32 {
  let hash = u64(owner);
  for (; length >= 8; length -= 8) {
    hash = rotl((hash ^ load<u64>(at)) * 0x9e3779b97f4a7c15, 29);
    at += 8;
  }
  hash = (hash ^ (load<u64>(at) & ((u64(1) << (length << 3)) - 1))) * 0x9e3779b97f4a7c15;
  return Region.slots + ((i32(hash >> 49) & (Size.slots - 1)) << 2);
}

/** The key with these bytes. Zero if there is none, and -1 if its chain is too long to tell. */
// @inline
function lookUp(owner: i32, at: i32, length: i32): i32 {
  let address = load<i32>(slotOf(owner, at, length));
  for (let steps = 0; address !== 0; steps++) {
    const key = changetype<Key>(address);
    if (((key.owner ^ owner) | (key.length ^ length)) === 0) {
      if (isShortKeyAt(key, at)) return address;
      if (isKeyAt(key, at)) return address;
    }
    if (steps === MOST_CHAINED) return -1;
    address = key.chained;
  }
  return 0;
}

function remember(owner: i32, at: i32, length: i32, target: i32): i32 {
  const address = newNode(BYTES + length);
  if (address === 0) return 0;
  const key = changetype<Key>(address);
  const slot = slotOf(owner, at, length);
  key.next = noKey;
  key.target = target;
  key.length = length;
  key.owner = owner;
  key.chained = load<i32>(slot);
  store<i32>(slot, address);
  memory.copy(address + BYTES, at, length);
  return address;
}

/** Gives an object a field, whose name is in `Region.name`. It returns its key, or zero if there is no room. */
export function addField(owner: i32, length: i32, target: i32): i32 {
  return remember(owner + 1, Region.name, length, target);
}

/** What to do about a name that is no field's: it returns a target, zero to skip its value, or -1 to fail. */
type NewName = (owner: i32, length: i32) => i32;

/**
 * The key at `at` when `isShortKeyAt` has not found it. It follows `previous`, which is the object's own node before its
 * first key. It returns zero if there is no key, and `afterKey` is then zero too, unless the object has ended.
 */
export function findKey(owner: i32, previous: Node, at: i32, onNewName: NewName): i32 {
  const expected = changetype<Key>(previous.next);
  if (expected.length > 32)
    if (isKeyAt(expected, at)) {
      afterKey = skipSpace(at + expected.length);
      return previous.next;
    }
  let quote = skipSpace(at);
  afterKey = byteAt(quote) === Byte.closeObject ? quote + 1 : 0;
  if (changetype<i32>(previous) !== owner) quote = byteAt(quote) === Byte.comma ? skipSpace(quote + 1) : 0;
  if (byteAt(quote) !== Byte.quote) return 0;
  const value = skipColon(stringEnd(quote));
  if (u32(value - at) > u32(Size.name)) return 0;
  let key = lookUp(owner, at, value - at);
  if (key <= 0) {
    unescape(quote, Region.name, Region.name + Size.name);
    const length = written - Region.name;
    const name = lookUp(owner + 1, Region.name, length);
    const target = name > 0 ? changetype<Key>(name).target : name === 0 ? onNewName(owner, length) : -1;
    if (target < 0) return 0;
    key = key === 0 ? remember(owner, at, value - at, target) : 0;
    if (key === 0) {
      key = passingKey;
      changetype<Key>(key).target = target;
    }
  }
  if (i32(key !== passingKey) & i32(changetype<i32>(previous) !== passingKey)) previous.next = key;
  afterKey = value;
  return key;
}
