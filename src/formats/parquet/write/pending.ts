// The rows of a row group wait here, column by column, until there are enough to encode.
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

  private get levelBytes(): number {
    return this.definitions.size + this.repetitions.size;
  }

  get heldBytes(): number {
    return this.levelBytes + this.values.heldBytes;
  }

  /** Copies whole rows, with a value for each open slot. */
  add({ slots, definitions, repetitions }: Levels, values: Vector): void {
    const before = this.levelBytes + this.values.plainBytes;
    if (definitions) this.definitions.append(definitions);
    else moreBytes(this.definitions, slots).fill(OPEN);
    if (repetitions) this.repetitions.append(repetitions);
    if (values.length > 0) this.values.add(values);
    this.mostRowBytes = Math.max(this.mostRowBytes, this.levelBytes + this.values.plainBytes - before);
  }
}
