import { type HashAlgorithm, wordAt } from './hashing.js';

/** A 64-bit number as two words, changed in place, so that hashing makes no BigInt. */
class Register {
  low = 0;
  high = 0;

  static of(value: bigint): Register {
    return new Register().set(Number(BigInt.asIntN(32, value)), Number(BigInt.asIntN(32, value >> 32n)));
  }

  set(low: number, high: number): this {
    this.low = low;
    this.high = high;
    return this;
  }

  plus({ low, high }: Register): this {
    const sum = (this.low + low) | 0;
    return this.set(sum, (this.high + high + +(sum >>> 0 < low >>> 0)) | 0);
  }

  /** The product of the low words, as a double, is near enough to give its exact upper half. */
  times({ low, high }: Register): this {
    const product = Math.imul(this.low, low);
    const carry = ((this.low >>> 0) * (low >>> 0) - (product >>> 0)) * 2 ** -32 + 0.5;
    return this.set(product, (Math.imul(this.low, high) + Math.imul(this.high, low) + (carry | 0)) | 0);
  }

  xor({ low, high }: Register): this {
    return this.set(this.low ^ low, this.high ^ high);
  }

  /** By 1 to 31 bits, to the left. */
  rotate(bits: number): this {
    const { low, high } = this;
    return this.set((low << bits) | (high >>> (32 - bits)), (high << bits) | (low >>> (32 - bits)));
  }
}

const PRIME_1 = Register.of(0x9e3779b185ebca87n);
const PRIME_2 = Register.of(0xc2b2ae3d27d4eb4fn);
const PRIME_3 = Register.of(0x165667b19e3779f9n);
const PRIME_4 = Register.of(0x85ebca77c2b2ae63n);
const PRIME_5 = Register.of(0x27d4eb2f165667c5n);
const LANE_STARTS = [0x60ea27eeadc0b5d6n, 0xc2b2ae3d27d4eb4fn, 0n, 0x61c8864e7a143579n].map(Register.of);
const LANE_ROTATIONS = [1, 7, 12, 18];

const hash = new Register();
const input = new Register();
const lanes = LANE_STARTS.map(() => new Register());

const words = new Int32Array(2);
const asLong = new BigInt64Array(words.buffer);

function begin(seed: bigint): void {
  asLong[0] = seed;
  hash.set(words[0], words[1]);
}

const scrambled = (value: Register): Register => value.times(PRIME_2).rotate(31).times(PRIME_1);

function addInt(value: number): void {
  hash.xor(input.set(value, 0).times(PRIME_1)).rotate(23).times(PRIME_2).plus(PRIME_3);
}

function addLong(low: number, high: number): void {
  hash
    .xor(scrambled(input.set(low, high)))
    .rotate(27)
    .times(PRIME_1)
    .plus(PRIME_4);
}

function startLanes(): void {
  lanes.forEach((lane, i) => lane.set(hash.low, hash.high).plus(LANE_STARTS[i]));
}

/** Takes in 32 bytes at a time through four lanes, and returns where it stopped. */
function addStripes(data: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at + 32 <= end) {
    for (const lane of lanes) {
      lane
        .plus(input.set(wordAt(data, at), wordAt(data, at + 4)).times(PRIME_2))
        .rotate(31)
        .times(PRIME_1);
      at += 8;
    }
  }
  return at;
}

function mergeLanes(): void {
  hash.set(0, 0);
  lanes.forEach(({ low, high }, i) => hash.plus(input.set(low, high).rotate(LANE_ROTATIONS[i])));
  for (const lane of lanes) hash.xor(scrambled(lane)).times(PRIME_1).plus(PRIME_4);
}

function finish(): bigint {
  hash.set(hash.low ^ (hash.high >>> 1), hash.high).times(PRIME_2);
  hash.set(hash.low ^ ((hash.low >>> 29) | (hash.high << 3)), hash.high ^ (hash.high >>> 29)).times(PRIME_3);
  words[0] = hash.low ^ hash.high;
  words[1] = hash.high;
  return asLong[0];
}

/** The hash of `length` bytes, all of which are in the lanes but for these last ones. */
function finishBytes(data: Uint8Array, start: number, end: number, length: number): bigint {
  if (length >= 32) mergeLanes();
  else hash.plus(PRIME_5);
  hash.plus(input.set(length | 0, (length / 2 ** 32) | 0));
  let at = start;
  for (; at + 8 <= end; at += 8) addLong(wordAt(data, at), wordAt(data, at + 4));
  for (; at + 4 <= end; at += 4) addInt(wordAt(data, at));
  for (; at < end; at++) hash.xor(input.set(data[at], 0).times(PRIME_5)).rotate(11).times(PRIME_1);
  return finish();
}

export const XXH64: HashAlgorithm<bigint> = {
  int(value, seed) {
    begin(seed);
    hash.plus(PRIME_5).plus(input.set(4, 0));
    addInt(value);
    return finish();
  },
  long(low, high, seed) {
    begin(seed);
    hash.plus(PRIME_5).plus(input.set(8, 0));
    addLong(low, high);
    return finish();
  },
  bytes(data, start, end, seed) {
    begin(seed);
    if (end - start >= 32) startLanes();
    return finishBytes(data, addStripes(data, start, end), end, end - start);
  },
};

/** Takes whole stripes into four lanes, each of which is a low word and a high one. */
export type StripeAdder = (state: Int32Array, stripes: Uint8Array) => void;

const STRIPE = 32;

const loadLanes = (state: Int32Array): void => lanes.forEach((lane, i) => lane.set(state[2 * i], state[2 * i + 1]));

const addStripesTo: StripeAdder = (state, stripes) => {
  loadLanes(state);
  addStripes(stripes, 0, stripes.length);
  lanes.forEach(({ low, high }, i) => state.set([low, high], 2 * i));
};

/** The hash, with a seed of zero, of bytes that come a piece at a time. */
export class Xxh64Stream {
  private readonly state = Int32Array.from(LANE_STARTS.flatMap(({ low, high }) => [low, high]));
  /** The bytes after the last whole stripe. */
  private readonly tail = new Uint8Array(STRIPE);
  private length = 0;

  /** `addWhole` gets the stripes that lie within one piece. */
  constructor(private readonly addWhole = addStripesTo) {}

  add(piece: Uint8Array): void {
    const held = this.length % STRIPE;
    const taken = Math.min(piece.length, STRIPE - held);
    this.length += piece.length;
    this.tail.set(piece.subarray(0, taken), held);
    if (held + taken < STRIPE) return;
    const end = piece.length - (this.length % STRIPE);
    addStripesTo(this.state, this.tail);
    this.addWhole(this.state, piece.subarray(taken, end));
    this.tail.set(piece.subarray(end));
  }

  value(): bigint {
    begin(0n);
    loadLanes(this.state);
    return finishBytes(this.tail, 0, this.length % STRIPE, this.length);
  }
}
