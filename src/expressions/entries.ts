// An expression over a dictionary, or over the held side of a join, is worked out once for each entry:
//
//   lower(x), x = [0, 1, 1, 0] over ["A", "B"]  →  [0, 1, 1, 0] over ["a", "b"]
import type { Bound, BoundCall } from '../plan/bound.js';
import { keyOf, replaceIn } from '../plan/bound-tree.js';
import { sequenceOf } from '../vector/allocate.js';
import type { Batch } from '../vector/batch.js';
import { nullVector } from '../vector/build.js';
import { concat } from '../vector/concat.js';
import { flat, gatherInts, take } from '../vector/gather.js';
import { runsOf } from '../vector/runs.js';
import { allocatingIn } from '../vector/scratch.js';
import { bytesOf } from '../vector/size.js';
import { slice } from '../vector/slice.js';
import { type FlatVector, type Selection, selectionOf, type Vector } from '../vector/vector.js';
import type { Evaluator } from './definition.js';

/** A column, or a field of one. */
interface Operand {
  readonly bound: Bound;
  readonly run: Evaluator['run'];
}

/** All that an expression reads, by `keyOf`. `undefined` if it must be worked out on the rows themselves. */
export type Operands = ReadonlyMap<string, Operand> | undefined;

const MOST_OPERANDS = 8;
const MOST_ENTRIES = 1 << 20;
const MOST_RESULT_BYTES = 32 << 20;
/** Entries are worked out in pieces. A small one comes first, to show how large the results are. */
const [FIRST_PIECE, PIECE] = [256, 8192];
/** Fewer rows than this do not repay compiling the expression again. */
const LEAST_ROWS = 32;

/** Functions that build as much as a number asks for, which in an entry that no row refers to may be any amount. */
const SIZED_BY_NUMBER = /^(sequence|array_repeat|array_insert|repeat|lpad|rpad|space|randstr|format_string)$/;
const LARGEST_HARMLESS = 256;

const isModest = (arg: Bound): boolean =>
  arg.type.kind === 'string' || (arg.kind === 'constant' && Number(arg.value) <= LARGEST_HARMLESS);

/** Whether running a call on values that no row has can do no more harm than raise an error. */
const isHarmless = (call: BoundCall): boolean =>
  call.volatileId === undefined &&
  call.definition === undefined &&
  (!SIZED_BY_NUMBER.test(call.function) || call.args.every(isModest));

export const isOperand = (bound: Bound): boolean =>
  bound.kind === 'reference' ||
  (bound.kind === 'call' &&
    bound.function === '__field' &&
    bound.args[1].kind === 'constant' &&
    isOperand(bound.args[0]));

export const soleOperand = (bound: Bound, run: Evaluator['run']): Operands => new Map([[keyOf(bound), { bound, run }]]);

/** The operands of a call, from those of its arguments. */
export function operandsOf(call: BoundCall, ofArgs: readonly Operands[]): Operands {
  if (!isHarmless(call)) return undefined;
  const all = new Map<string, Operand>();
  for (const operands of ofArgs) {
    if (!operands) return undefined;
    for (const [key, operand] of operands) all.set(key, operand);
  }
  return all.size <= MOST_OPERANDS ? all : undefined;
}

/** The result for each entry. If nulls give a value, that comes last, and `places` is `[0, 1, …]` for the others. */
interface Results {
  readonly values: FlatVector;
  readonly places: Int32Array | undefined;
}

/** Remembers an expression's results for as long as its operands are chosen from the same vectors. */
export class EntryMemo {
  private readonly operands: readonly Operand[];
  /** The expression over columns -1, -2 and so on, which stand for the operands. */
  private overEntries: Evaluator | undefined;
  private bases: readonly FlatVector[] = [];
  /** How many values have been asked of these bases. It stops counting at twice their length. */
  private asked = 0;
  private didLastRepay = false;
  /** Null once they have proved too large, or an entry has failed. */
  private results: Results | null | undefined;

  constructor(
    private readonly bound: Bound,
    private readonly byKey: NonNullable<Operands>,
    private readonly compile: (bound: Bound) => Evaluator,
  ) {
    this.operands = [...byKey.values()];
  }

  /** `undefined` if the rows themselves must be worked out. */
  recall(batch: Batch): Vector | undefined {
    const selection = this.follow(batch);
    if (!selection || !this.repays(selection)) return undefined;
    if (this.results === undefined) this.results = this.workOut();
    if (!this.results) return undefined;
    const { values, places } = this.results;
    if (!places || !selection.hasNulls) return take(values, selection);
    return take(values, selectionOf(gatherInts(places, selection.indices, places.length), false, selection.repeats));
  }

  /** The selection that all the operands share, if they do. It forgets what it knew of other bases. */
  private follow(batch: Batch): Selection | undefined {
    const bases: FlatVector[] = [];
    let shared: Selection | undefined;
    for (const { run } of this.operands) {
      const vector = run(batch);
      if (vector.kind !== 'indexed' || (shared && vector.selection !== shared)) return undefined;
      if (vector.base.length > MOST_ENTRIES) return undefined;
      shared = vector.selection;
      bases.push(vector.base);
    }
    if (bases.some((base, i) => base !== this.bases[i])) {
      this.didLastRepay = Boolean(this.results) && this.asked >= 2 * this.bases[0].length;
      [this.bases, this.asked, this.results] = [bases, 0, undefined];
    }
    return shared;
  }

  /**
   * Once more values have been asked for than there are entries, they must repeat, and working out all the entries
   * costs less than has been spent already. A filter's rows, or parents beside their elements, never come that far.
   */
  private repays(selection: Selection): boolean {
    const entries = this.bases[0].length;
    if (this.asked < 2 * entries + LEAST_ROWS)
      this.asked += (selection.repeats ? runsOf(selection).heads : selection).indices.length;
    return this.didLastRepay || this.asked >= 1.25 * entries + LEAST_ROWS;
  }

  private run(columns: readonly Vector[]): Vector {
    const keys = [...this.byKey.keys()];
    this.overEntries ??= allocatingIn(undefined, () =>
      this.compile(
        replaceIn(this.bound, (node) => {
          if (!isOperand(node)) return undefined;
          const { type, label } = node;
          return { kind: 'reference', id: ~keys.indexOf(keyOf(node)), type, nullable: true, label };
        }),
      ),
    );
    return this.overEntries.run({ length: columns[0].length, columns: new Map(columns.map((v, i) => [~i, v])) });
  }

  private workOut(): Results | null {
    const entries = this.bases[0].length;
    const pieces: Vector[] = [];
    try {
      for (let start = 0, end: number, bytes = 0; start < entries; start = end) {
        end = Math.min(entries, start === 0 ? FIRST_PIECE : start + PIECE);
        pieces.push(flat(this.run(this.bases.map((base) => slice(base, start, end)))));
        bytes += bytesOf(pieces[pieces.length - 1]);
        if ((bytes / end) * entries > MOST_RESULT_BYTES) return null;
      }
      const ofNulls = flat(this.run(this.operands.map(({ bound }) => flat(nullVector(bound.type, 1)))));
      const givesNull = ofNulls.valid?.[0] === 0;
      return allocatingIn(undefined, () => ({
        values: flat(concat(givesNull && entries > 0 ? pieces : [...pieces, ofNulls])),
        places: givesNull ? undefined : sequenceOf(entries),
      }));
    } catch {
      // No row may refer to the entry that failed. If one does, it raises the error itself.
      return null;
    }
  }
}
