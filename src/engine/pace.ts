import type { Evaluator } from '../expressions/definition.js';
import { compile } from '../expressions/evaluate.js';
import type { Bound } from '../plan/bound.js';
import { inputsOf, someNode } from '../plan/bound-tree.js';
import type { Settings } from '../settings/settings.js';
import { fixedLayoutOf } from '../vector/allocate.js';
import { type Batch, sliceRows } from '../vector/batch.js';
import { bytesOf } from '../vector/size.js';
import type { Vector } from '../vector/vector.js';
import { BATCH_BYTES } from './execution.js';

/** Functions whose result can be far larger than their arguments. */
const GROWING =
  /^(sequence|array_repeat|array_insert|repeat|lpad|rpad|space|randstr|replace|regexp_replace|array_join|format_string)$/;
/** A constant whose text is longer than this would outgrow a batch if it were copied for each row. */
const LONGEST_HARMLESS = 256;
/** Few kernels copy a constant for each row, and the others set it up for each piece, which long pieces repay. */
const CONSTANT_WEIGHT = 1 / 32;

const isLong = (arg: Bound): boolean => arg.label.length > LONGEST_HARMLESS && inputsOf(arg).size === 0;
/** A lambda sees the columns that it reads once for each element. */
function repeatsValues(lambda: Bound): boolean {
  const ids = inputsOf(lambda);
  return someNode(lambda, (node) => node.kind === 'reference' && ids.has(node.id) && !fixedLayoutOf(node.type));
}

function mayGrow(node: Bound): boolean {
  if (node.kind === 'lambda') return repeatsValues(node);
  if (node.kind !== 'call') return false;
  return (
    GROWING.test(node.function) ||
    (node.definition !== undefined && !fixedLayoutOf(node.type)) ||
    node.args.some(isLong)
  );
}

/** Feeds expressions that build large values a few rows at first, and then as many as have been seen to fit a batch. */
export class Pace {
  private rows: number;
  private bytes = 0;

  constructor(
    values: readonly Bound[],
    private readonly settings: Settings,
  ) {
    this.rows = values.some((value) => someNode(value, mayGrow)) ? 16 : Infinity;
  }

  /** Counts a result of the latest piece. */
  note = (result: Vector): void => {
    if (this.rows === Infinity) return;
    this.bytes = Math.max(this.bytes, bytesOf(result) * (result.kind === 'constant' ? CONSTANT_WEIGHT : 1));
  };

  /** An evaluator whose every step is counted, since a small result may come from a huge one. */
  compile = (bound: Bound): Evaluator => compile(bound, this.settings, this.rows === Infinity ? undefined : this.note);

  cut(batch: Batch): Iterable<Batch> {
    return this.rows === Infinity ? [batch] : this.pieces(batch);
  }

  private *pieces(batch: Batch): Generator<Batch> {
    for (let start = 0, end: number; start < batch.length; start = end) {
      end = Math.min(batch.length, start + this.rows);
      this.bytes = 0;
      yield sliceRows(batch, start, end);
      const fitting = Math.ceil((BATCH_BYTES * (end - start)) / (this.bytes + 1));
      this.rows = Math.min(fitting, 16 * this.rows, 2 ** 30);
    }
  }
}
