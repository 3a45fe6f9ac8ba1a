import type { ByteSink } from '../../../values/byte-sink.js';
import { flat } from '../../../vector/gather.js';
import { type FixedVector, type NumberArray, type Vector, wordsOf } from '../../../vector/vector.js';
import { Physical } from '../footer.js';
import { type Buffers, moreWords } from './buffers.js';
import type { Column } from './schema.js';

/** Fills `target` with the low `each` words of numbers that have `stride` words: those chosen, or else all. */
function copyWords(words: Int32Array, stride: number, rows: Int32Array | null, target: Int32Array, each: number): void {
  if (!rows && stride === each) return target.set(words);
  const count = target.length / each;
  if (each === 1) {
    for (let i = 0; i < count; i++) target[i] = words[(rows ? rows[i] : i) * stride];
    return;
  }
  for (let i = 0, to = 0; i < count; i++) {
    for (let from = (rows ? rows[i] : i) * stride, end = to + each; to < end; from += 2, to += 2) {
      target[to] = words[from];
      target[to + 1] = words[from + 1];
    }
  }
}

/** Values of one width, end to end. That is their width in a page, except that long decimals keep sixteen bytes. */
export class PendingNumbers {
  readonly width: number;
  readonly numbers: ByteSink;

  constructor({ physical, width }: Column, buffers: Buffers) {
    this.width = physical === Physical.fixed ? 16 : width;
    this.numbers = buffers.borrow();
  }

  get count(): number {
    return this.numbers.size / this.width;
  }

  get heldBytes(): number {
    return this.numbers.size;
  }

  get plainBytes(): number {
    return this.numbers.size;
  }

  clear(): void {
    this.numbers.size = 0;
  }

  add(vector: Vector): void {
    if (this.width === 1) return this.numbers.append(flat<FixedVector<Uint8Array>>(vector).values);
    const each = this.width >> 2;
    const target = moreWords(this.numbers, each * vector.length);
    const isChosen = vector.kind === 'indexed' && !vector.gathered && (vector.base as FixedVector).width >= 4;
    const { values, width } = isChosen ? (vector.base as FixedVector) : flat<FixedVector>(vector);
    if (width < 4) target.set(values as NumberArray);
    else copyWords(wordsOf(values), width >> 2, isChosen ? vector.selection.indices : null, target, each);
  }
}
