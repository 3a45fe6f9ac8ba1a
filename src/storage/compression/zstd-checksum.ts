import { viewOf } from '../../values/byte.js';

const PRIMES = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];
const [P1, P2, P3, P4, P5] = PRIMES;
const [LOW_1, HIGH_1, LOW_2, HIGH_2] = new Int32Array(BigUint64Array.of(P1, P2).buffer);
const STRIPE = 32;

const wrapped = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotated = (value: bigint, bits: bigint): bigint => wrapped(value << bits) | (wrapped(value) >> (64n - bits));
const scrambled = (value: bigint): bigint => wrapped(rotated(value * P2, 31n) * P1);

/** The upper word of a 64-bit product. The product of the low words, as a double, is near enough to give its own. */
const upperProduct = (low: number, high: number, byLow: number, byHigh: number): number =>
  Math.imul(low, byHigh) +
  Math.imul(high, byLow) +
  ((((low >>> 0) * (byLow >>> 0) - (Math.imul(low, byLow) >>> 0)) * 2 ** -32 + 0.5) | 0);

/** The low word of XXH64, over bytes that come a piece at a time. */
export class ZstdChecksum {
  private readonly lanes = BigUint64Array.of(P1 + P2, P2, 0n, -P1);
  private readonly words = new Int32Array(this.lanes.buffer);
  /** The bytes after the last whole stripe. */
  private readonly tail = new Uint8Array(STRIPE);
  private length = 0;

  add(piece: Uint8Array): void {
    const held = this.length % STRIPE;
    const taken = Math.min(piece.length, STRIPE - held);
    this.length += piece.length;
    this.tail.set(piece.subarray(0, taken), held);
    if (held + taken < STRIPE) return;
    const end = piece.length - (this.length % STRIPE);
    this.addStripes(viewOf(this.tail), 0, STRIPE);
    this.addStripes(viewOf(piece), taken, end);
    this.tail.set(piece.subarray(end));
  }

  private addStripes(view: DataView, start: number, end: number): void {
    const { words } = this;
    for (let at = start, lane = 0; at < end; at += 8, lane = (lane + 2) & 7) {
      const first = view.getInt32(at, true);
      const low = (words[lane] + Math.imul(first, LOW_2)) | 0;
      const carry = Number(low >>> 0 < words[lane] >>> 0);
      const high = (words[lane + 1] + upperProduct(first, view.getInt32(at + 4, true), LOW_2, HIGH_2) + carry) | 0;
      const turned = (low << 31) | (high >>> 1);
      words[lane] = Math.imul(turned, LOW_1);
      words[lane + 1] = upperProduct(turned, (high << 31) | (low >>> 1), LOW_1, HIGH_1);
    }
  }

  value(): number {
    const { lanes, length } = this;
    let hash = P5;
    if (length >= STRIPE) {
      hash = [1n, 7n, 12n, 18n].reduce((sum, bits, i) => sum + rotated(lanes[i], bits), 0n);
      for (const lane of lanes) hash = wrapped((hash ^ scrambled(lane)) * P1 + P4);
    }
    hash += BigInt(length);
    const [view, end] = [viewOf(this.tail), length % STRIPE];
    let at = 0;
    for (; at + 8 <= end; at += 8) hash = rotated(hash ^ scrambled(view.getBigUint64(at, true)), 27n) * P1 + P4;
    for (; at + 4 <= end; at += 4) hash = rotated(hash ^ (BigInt(view.getUint32(at, true)) * P1), 23n) * P2 + P3;
    for (; at < end; at++) hash = rotated(hash ^ (BigInt(view.getUint8(at)) * P5), 11n) * P1;
    hash = wrapped(hash);
    hash = wrapped((hash ^ (hash >> 33n)) * P2);
    hash = wrapped((hash ^ (hash >> 29n)) * P3);
    return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
  }
}
