import type { DataType } from '../../../types/data-type.js';
import { allocate, copyOf, withRoom } from '../../../vector/allocate.js';
import { nullVector } from '../../../vector/build.js';
import { take } from '../../../vector/gather.js';
import { type Kept, kept, keptTogether } from '../../../vector/kept.js';
import { bytesOf } from '../../../vector/size.js';
import { selectionOf, type Validity, type Vector } from '../../../vector/vector.js';

/** Rows that were replaced are dropped once there are this many, or as many as there are groups. */
const MOST_REPLACED = 1024;

/** At most one row for each group, of any type. Chosen rows are copied, so no batch is held for the sake of one. */
export class KeptRows {
  private parts: Kept[] = [];
  private partBytes = 0;
  private size = 0;
  private groupCount = 0;
  /** Each group's place among the rows of `parts`, from one. Zero where it has none. */
  private places = new Int32Array(0);
  private chosen = new Int32Array(0);

  constructor(private readonly type: DataType) {}

  get bytes(): number {
    return this.partBytes + this.places.byteLength;
  }

  grow(count: number): void {
    this.groupCount = Math.max(this.groupCount, count);
    this.places = withRoom(this.places, count);
  }

  has(group: number): boolean {
    return this.places[group] !== 0;
  }

  /** Gives each group that has no row its first eligible one. */
  keepFirst(groups: Int32Array, vector: Vector, eligible: Validity): void {
    const { places, size } = this;
    const chosen = (this.chosen = withRoom(this.chosen, groups.length));
    let count = 0;
    for (let i = 0; i < groups.length; i++) {
      if (places[groups[i]] !== 0 || (eligible !== null && eligible[i] === 0)) continue;
      chosen[count++] = i;
      places[groups[i]] = size + count;
    }
    this.store(vector, count);
  }

  /** Gives each group its last eligible row, in place of any that it had. */
  keepLast(groups: Int32Array, vector: Vector, eligible: Validity): void {
    const { places, size } = this;
    const chosen = (this.chosen = withRoom(this.chosen, groups.length));
    let count = 0;
    for (let i = groups.length - 1; i >= 0; i--) {
      if ((eligible !== null && eligible[i] === 0) || places[groups[i]] > size) continue;
      chosen[count++] = i;
      places[groups[i]] = size + count;
    }
    this.store(vector, count);
  }

  private store(vector: Vector, count: number): void {
    if (count === 0) return;
    const part = kept(take(vector, selectionOf(copyOf(this.chosen, count))));
    this.parts.push(part);
    this.partBytes += bytesOf(part);
    this.size += count;
    if (this.size <= 2 * this.groupCount + MOST_REPLACED) return;
    this.parts = [kept(this.finish(0, this.groupCount))];
    this.partBytes = bytesOf(this.parts[0]);
    this.size = this.groupCount;
    for (let group = 0; group < this.groupCount; group++) if (this.has(group)) this.places[group] = group + 1;
  }

  copy(target: number, source: number): void {
    this.places[target] = this.places[source];
  }

  finish(start: number, end: number): Vector {
    if (this.size === 0) return nullVector(this.type, end - start);
    if (this.parts.length > 1) this.parts = [keptTogether(this.parts)];
    const rows = allocate(Int32Array, end - start);
    for (let i = 0; i < rows.length; i++) rows[i] = this.places[start + i] - 1;
    return take(this.parts[0], selectionOf(rows, rows.includes(-1)));
  }
}
