import { viewOf } from '../../../values/byte.js';
import { allocate, withRoom } from '../../../vector/allocate.js';
import { bytesVector, type BytesVector } from '../../../vector/vector.js';

export const WORD = 2 ** 32;

const LIMBS = 5;
/** For each group: how many words its limbs have taken since they were carried, and then the limbs. */
const STRIDE = 1 + LIMBS;
/** This many 32-bit words add up to no more than 2^52, which leaves a double room to stay exact. */
const WORDS_BETWEEN_CARRIES = 2 ** 20;

/**
 * Totals of any size without a `BigInt`, for the groups that need them. Each 32-bit word of the values is summed in a
 * double of its own, and one more double takes the carries:
 *
 *   total = limb₀ + limb₁ · 2³² + limb₂ · 2⁶⁴ + …
 */
export class Excess {
  private state = new Float64Array(0);

  has(group: number): boolean {
    return group * STRIDE < this.state.length && this.state[group * STRIDE] > 0;
  }

  hasAny(start: number, end: number): boolean {
    for (let group = start; group < end; group++) if (this.has(group)) return true;
    return false;
  }

  /** Lets each of a group's limbs take one more word, and tells where they are. `state` may be replaced. */
  private open(group: number): number {
    this.state = withRoom(this.state, (group + 1) * STRIDE);
    if (this.state[group * STRIDE] >= WORDS_BETWEEN_CARRIES) this.carry(group);
    this.state[group * STRIDE]++;
    return group * STRIDE + 1;
  }

  /** Brings every limb but the last into `[0, 2³²)`. The total stays what it was. */
  private carry(group: number): void {
    const { state } = this;
    for (let at = group * STRIDE + 1; at < group * STRIDE + LIMBS; at++) {
      const carried = Math.floor(state[at] / WORD);
      state[at] -= carried * WORD;
      state[at + 1] += carried;
    }
    state[group * STRIDE] = 1;
  }

  /** Adds the signed integer of `count` words at a position. */
  addWords(group: number, words: Int32Array, from: number, count: number): void {
    const at = this.open(group);
    const { state } = this;
    for (let i = 0; i < count - 1; i++) state[at + i] += words[from + i] >>> 0;
    state[at + count - 1] += words[from + count - 1];
  }

  addNumber(group: number, whole: number): void {
    const at = this.open(group);
    this.state[at] += whole >>> 0;
    this.state[at + 1] += Math.floor(whole / WORD);
  }

  combine(target: number, source: number): void {
    if (!this.has(source)) return;
    this.carry(source);
    const at = this.open(target);
    for (let i = 0; i < LIMBS; i++) this.state[at + i] += this.state[source * STRIDE + 1 + i];
  }

  total(group: number): bigint {
    let total = 0n;
    if (this.has(group))
      for (let i = LIMBS; i > 0; i--) total = (total << 32n) + BigInt(this.state[group * STRIDE + i]);
    return total;
  }

  /** The limbs of each group as the bytes of doubles, or a null. */
  states(start: number, end: number): BytesVector {
    const [offsets, valid] = [allocate(Int32Array, end - start + 1), allocate(Uint8Array, end - start)];
    const data = allocate(Uint8Array, 8 * LIMBS * valid.length);
    const view = viewOf(data);
    for (let group = start, i = 0, at = 0; group < end; group++, offsets[++i] = at) {
      if (!this.has(group)) continue;
      valid[i] = 1;
      this.carry(group);
      for (let limb = 1; limb <= LIMBS; limb++, at += 8) view.setFloat64(at, this.state[group * STRIDE + limb], true);
    }
    return bytesVector(offsets, data, valid);
  }

  absorb(groups: Int32Array, { offsets, data, valid }: BytesVector): void {
    const view = viewOf(data);
    for (let i = 0; i < groups.length; i++) {
      if (valid !== null && valid[i] === 0) continue;
      const at = this.open(groups[i]);
      for (let limb = 0; limb < LIMBS; limb++) this.state[at + limb] += view.getFloat64(offsets[i] + 8 * limb, true);
    }
  }
}
