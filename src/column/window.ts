import { withEntryPoints } from '../errors/entry-point.js';
import { argumentError } from '../errors/errors.js';
import { asOrdering, type FrameEdge, type WindowDefinition } from '../plan/expression.js';
import { INSPECT } from '../rows/inspect.js';
import { columnExpression, type ColumnOrName, valueExpression } from './column.js';
import { windowText } from './expression-text.js';
import { byPosition } from './keywords.js';

/** Columns given one by one or as an array. */
export type ColumnList<T = unknown> = readonly (ColumnOrName<T> | readonly ColumnOrName<T>[])[];

/** `start` and `end`, by position or by name. */
export type FrameArguments =
  | [start: number | bigint, end: number | bigint | { end: number | bigint }]
  | [keywords: { start: number | bigint; end: number | bigint }];

function edgeOf(offset: number | bigint): FrameEdge {
  if (offset <= Number.MIN_SAFE_INTEGER) return 'unboundedPreceding';
  if (offset >= Number.MAX_SAFE_INTEGER) return 'unboundedFollowing';
  if (!Number.isInteger(Number(offset)))
    throw argumentError('NOT_EXPECTED_TYPE', `A frame's edge is a whole number, not ${offset}.`);
  return Number(offset) === 0 ? 'currentRow' : { offset: valueExpression(Number(offset)), preceding: false };
}

/** Which rows a window function sees around each row. Start one from {@link Window}. */
export class WindowSpec {
  /** @internal */
  readonly definition: WindowDefinition;

  /** @internal */
  constructor(definition: WindowDefinition) {
    this.definition = definition;
  }

  /** Keeps apart the rows that differ in these columns. */
  partitionBy(...cols: ColumnList): WindowSpec {
    return new WindowSpec({ ...this.definition, partitionBy: cols.flat().map(columnExpression) });
  }

  /** Orders the rows of each partition. */
  orderBy(...cols: ColumnList): WindowSpec {
    return new WindowSpec({ ...this.definition, orderBy: cols.flat().map(columnExpression).map(asOrdering) });
  }

  #between(unit: 'rows' | 'range', edges: FrameArguments): WindowSpec {
    const [start, end] = byPosition(`${unit}Between`, { required: ['start', 'end'] }, edges) as (number | bigint)[];
    return new WindowSpec({ ...this.definition, frame: { unit, start: edgeOf(start), end: edgeOf(end) } });
  }

  /** A frame counted in rows from the current one, both ends included: -1 is the row before. */
  rowsBetween(...edges: FrameArguments): WindowSpec {
    return this.#between('rows', edges);
  }

  /** A frame of the rows whose order key lies within these distances of the current row's. */
  rangeBetween(...edges: FrameArguments): WindowSpec {
    return this.#between('range', edges);
  }

  /** @internal */
  [INSPECT](): string {
    return `WindowSpec[${windowText(this.definition)}]`;
  }
}
withEntryPoints(WindowSpec.prototype);

/** The window over all rows, from which others are built, with names for the edges of a frame. */
export const Window: WindowSpec & Readonly<Record<'unboundedPreceding' | 'unboundedFollowing' | 'currentRow', number>> =
  Object.assign(new WindowSpec({ partitionBy: [], orderBy: [] }), {
    unboundedPreceding: -Infinity,
    unboundedFollowing: Infinity,
    currentRow: 0,
  });
