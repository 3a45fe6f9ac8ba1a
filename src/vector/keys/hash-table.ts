/** Each slot is four words: three of key, then the id plus one, so that zero means empty. */
export const SLOT = 4;

/** Spreads three words over one. */
export function mix(a: number, b: number, c: number): number {
  const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b ^ (c << 24), 0x85ebca77);
  const folded = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return folded ^ (folded >>> 13);
}

/** Open addressing over one typed array. It numbers keys from zero in the order in which they first come. */
export abstract class HashTable {
  size = 0;
  protected slots = new Int32Array(16 * SLOT);
  private entries = 0;
  private nullId = -1;

  get bytes(): number {
    return this.slots.byteLength;
  }

  protected abstract hashAt(slots: Int32Array, at: number): number;

  protected idOfNull(insert: boolean): number {
    if (this.nullId < 0 && insert) this.nullId = this.size++;
    return this.nullId;
  }

  /** Fills an empty slot and returns the new id. `slots` may be replaced. */
  protected add(at: number, a: number, b: number, c: number, id = this.size++): number {
    const { slots } = this;
    slots[at] = a;
    slots[at + 1] = b;
    slots[at + 2] = c;
    slots[at + 3] = id + 1;
    // A small table stays sparse, since a second probe is a mispredicted branch.
    if (++this.entries * SLOT * (this.entries < 4096 ? 8 : 2) > slots.length) this.grow();
    return id;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    const mask = slots.length - SLOT;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 3] === 0) continue;
      let at = this.hashAt(old, from) & mask;
      while (slots[at + 3] !== 0) at = (at + SLOT) & mask;
      for (let part = 0; part < SLOT; part++) slots[at + part] = old[from + part];
    }
  }
}
