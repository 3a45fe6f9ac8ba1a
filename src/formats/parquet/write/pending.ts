// Rows wait here, column by column, until there are enough to encode.
import { Physical } from '../footer.js';
import type { ByteSink } from '../../../values/byte-sink.js';
import type { Vector } from '../../../vector/vector.js';
import { type Buffers, moreBytes } from './buffers.js';
import { PendingNumbers } from './pending-numbers.js';
import { PendingTexts } from './pending-texts.js';
import type { Column } from './schema.js';

/** In place of a definition level: nothing on the way to this slot is null or empty. It is above every level. */
export const OPEN = 255;

/** A slot is a value, or a null or an empty list at any depth. */
export interface Levels {
  readonly slots: number;
  /** None if all are open. */
  readonly definitions?: Uint8Array;
  /** None outside lists. */
  readonly repetitions?: Uint8Array;
}

export class PendingColumn {
  readonly definitions: ByteSink;
  readonly repetitions: ByteSink;
  readonly values: PendingNumbers | PendingTexts;
  /** No row takes more in a page than this. */
  mostRowBytes = 0;
  /** What the rows take here, or would take in plain pages, whichever is more. */
  rowBytes = 0;
  /** How many of the first values are in no slot, but were kept from rows that have been encoded. */
  kept = 0;

  constructor(
    readonly column: Column,
    buffers: Buffers,
  ) {
    this.definitions = buffers.borrow();
    this.repetitions = buffers.borrow();
    this.values =
      column.physical === Physical.bytes
        ? new PendingTexts(column.type.kind === 'string', buffers)
        : new PendingNumbers(column, buffers);
  }

  get heldBytes(): number {
    return this.definitions.size + this.repetitions.size + this.values.heldBytes;
  }

  /** Copies whole rows, with a value for each open slot. */
  add({ slots, definitions, repetitions }: Levels, values: Vector): void {
    const [heldBefore, plainBefore] = [this.heldBytes, this.values.plainBytes];
    if (definitions) this.definitions.append(definitions);
    else moreBytes(this.definitions, slots).fill(OPEN);
    if (repetitions) this.repetitions.append(repetitions);
    if (values.length > 0) this.values.add(values);
    const plainBytes = this.values.plainBytes - plainBefore;
    this.mostRowBytes = Math.max(this.mostRowBytes, plainBytes);
    this.rowBytes += Math.max(plainBytes, this.heldBytes - heldBefore);
  }

  /** Drops all but these values. */
  restartWith(kept: readonly Vector[]): void {
    this.definitions.size = this.repetitions.size = this.mostRowBytes = this.rowBytes = 0;
    this.values.clear();
    for (const vector of kept) if (vector.length > 0) this.values.add(vector);
    this.kept = this.values.count;
  }
}
