import { analysisError, type SparkError } from '../../errors/errors.js';
import { bindCall, castTo } from '../../expressions/bind.js';
import { evaluateConstant, typedCallOf } from '../../expressions/evaluate.js';
import { definitionOf } from '../../expressions/registry.js';
import { type Bound, type BoundCall, newAttribute } from '../../plan/bound.js';
import { isFoldable } from '../../plan/bound-tree.js';
import type { Direction, FrameEdge, Ordering, Over, WindowDefinition } from '../../plan/expression.js';
import { ONE_ROW_SCAN } from '../../plan/memory-source.js';
import { type Edge, expressionsOf, type Frame, type SortKey, type Window } from '../../plan/relation.js';
import type { Settings } from '../../settings/settings.js';
import {
  containsType,
  type DataType,
  INT,
  isAnsiInterval,
  isIntegral,
  isNumeric,
  isOrderable,
  isTimestamp,
  sameType,
} from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { compareNumbers } from '../../values/compare.js';
import { defer } from '../deferred.js';
import {
  bindAggregateFilter,
  bindBareCall,
  definitionFor,
  misplacedGenerator,
  replaceMeasures,
  withFilterLabel,
} from './calls.js';
import type { Bind, Site } from './site.js';

const frameError = (kind: string, problem: string): SparkError =>
  analysisError(`DATATYPE_MISMATCH.${kind}`, `This window's frame is wrong: ${problem}.`);

export function sortKeyOf(value: Bound, { descending, nullsFirst }: Direction): SortKey {
  if (isOrderable(value.type)) return { value, descending, nullsFirst };
  throw analysisError(
    'DATATYPE_MISMATCH.INVALID_ORDERING_TYPE',
    `Cannot sort by ${value.label}: values of ${typeName(value.type)} have no order.`,
  );
}

const sortKeyLabel = ({ value, descending, nullsFirst }: SortKey): string =>
  `${value.label} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;

interface BoundEdge {
  readonly edge: Edge;
  readonly label: string;
  /** How far forwards it lies, where that can be compared. */
  readonly distance?: number | bigint;
}

const NAMED_EDGES: Readonly<Record<Extract<FrameEdge, string>, BoundEdge>> = {
  unboundedPreceding: { edge: 'unbounded', label: 'UNBOUNDED PRECEDING' },
  currentRow: { edge: 'current', label: 'CURRENT ROW' },
  unboundedFollowing: { edge: 'unbounded', label: 'UNBOUNDED FOLLOWING' },
};

/** The type that a RANGE offset is added as, if it suits the order key. */
function offsetType(key: DataType, offset: DataType): DataType | undefined {
  if (isNumeric(key)) return isNumeric(offset) || offset.kind === 'string' ? key : undefined;
  if (key.kind === 'date') return isIntegral(offset) ? INT : offset.kind === 'yearMonth' ? offset : undefined;
  return (isTimestamp(key) && (isAnsiInterval(offset) || offset.kind === 'calendarInterval')) ||
    (isAnsiInterval(key) && key.kind === offset.kind)
    ? offset
    : undefined;
}

function rangeEdge(
  offset: Bound,
  preceding: boolean,
  orderBy: readonly SortKey[],
  settings: Settings,
): Omit<BoundEdge, 'distance'> {
  if (orderBy.length > 1)
    throw frameError('RANGE_FRAME_MULTI_ORDER', 'a RANGE with a distance needs exactly one order key');
  const [{ value: key, descending }] = orderBy;
  const type = offsetType(key.type, offset.type);
  if (!type) {
    const isDistance = isNumeric(offset.type) || isAnsiInterval(offset.type) || offset.type.kind === 'calendarInterval';
    const kind =
      isDistance && key.type.kind !== 'string' ? 'RANGE_FRAME_INVALID_TYPE' : 'SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE';
    throw frameError(
      kind,
      `a distance of ${typeName(offset.type)} does not suit an order key of ${typeName(key.type)}`,
    );
  }
  const edge = bindCall(preceding === descending ? '+' : '-', [key, castTo(offset, type)], settings);
  const backwards = sameType(type, offset.type) ? `${offset.label} PRECEDING` : `(- ${offset.label}) FOLLOWING`;
  const keepsScale = edge.type.kind === 'decimal' && key.type.kind === 'decimal' && edge.type.scale === key.type.scale;
  return {
    edge: keepsScale ? edge : castTo(edge, key.type),
    label: preceding ? backwards : `${offset.label} FOLLOWING`,
  };
}

function bindEdge(
  edge: FrameEdge,
  unit: Frame['unit'],
  orderBy: readonly SortKey[],
  site: Site,
  bind: Bind,
): BoundEdge {
  if (typeof edge === 'string') return NAMED_EDGES[edge];
  const { settings } = site.context;
  const offset = bind(edge.offset, site);
  if (!isFoldable(offset))
    throw analysisError(
      'INVALID_SQL_SYNTAX.INVALID_WINDOW_FRAME_BOUND',
      `A frame's edge must be a constant, unlike ${offset.label}.`,
    );
  const amount = evaluateConstant(offset, settings);
  const isNumber = typeof amount === 'number' || typeof amount === 'bigint';
  const distance = isNumber && offset.type.kind !== 'decimal' ? (edge.preceding ? -amount : amount) : undefined;
  if (unit === 'range') return { ...rangeEdge(offset, edge.preceding, orderBy, settings), distance };
  if (offset.type.kind !== 'int' || !isNumber)
    throw frameError(
      'SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE',
      `a number of ROWS must be an int, unlike ${offset.label}`,
    );
  return { edge: Number(distance), distance, label: `${offset.label} ${edge.preceding ? 'PRECEDING' : 'FOLLOWING'}` };
}

function bindFrame(
  written: WindowDefinition['frame'],
  orderBy: readonly SortKey[],
  site: Site,
  bind: Bind,
): Frame & { label: string } {
  const isOrdered = orderBy.length > 0;
  const { unit, start, end } =
    written ??
    ({
      unit: isOrdered ? 'range' : 'rows',
      start: 'unboundedPreceding',
      end: isOrdered ? 'currentRow' : 'unboundedFollowing',
    } as const);
  if (start === 'unboundedFollowing' || end === 'unboundedPreceding')
    throw frameError('SPECIFIED_WINDOW_FRAME_INVALID_BOUND', 'it ends before it starts');
  if (unit === 'range' && !isOrdered && (start !== 'unboundedPreceding' || end !== 'unboundedFollowing')) {
    throw frameError('RANGE_FRAME_WITHOUT_ORDER', 'a RANGE needs an order');
  }
  const [first, last] = [start, end].map((edge) => bindEdge(edge, unit, orderBy, site, bind));
  if (
    first.distance !== undefined &&
    last.distance !== undefined &&
    compareNumbers(first.distance, last.distance) > 0
  ) {
    throw frameError('SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON', 'it ends before it starts');
  }
  return {
    unit,
    start: first.edge,
    end: last.edge,
    label: `${unit.toUpperCase()} BETWEEN ${first.label} AND ${last.label}`,
  };
}

function windowNamed(window: Over['window'], { windows }: Site): WindowDefinition {
  const definition = typeof window === 'string' ? windows?.get(window.toLowerCase()) : window;
  if (!definition)
    throw analysisError('MISSING_WINDOW_SPECIFICATION', `No WINDOW clause defines \`${window as string}\`.`);
  return definition;
}

/** Checks that the function can work over this window, and returns the frame that it has of its own, if any. */
function ownFrameOf(
  call: BoundCall,
  window: WindowDefinition,
  frame: Frame & { label: string },
  settings: Settings,
): string | undefined {
  const definition = definitionOf<'aggregate' | 'window'>(call);
  if (call.modifiers?.distinct)
    throw analysisError(
      'DISTINCT_WINDOW_FUNCTION_UNSUPPORTED',
      `${call.label} cannot be DISTINCT over a window. Try size(collect_set(…)).`,
    );
  if (definition.kind === 'aggregate') {
    if (
      !(definition.wholePartitionOnly || (definition.name === 'listagg' && call.modifiers?.order)) ||
      (window.orderBy.length === 0 && frame.start === 'unbounded' && frame.end === 'unbounded')
    )
      return undefined;
    throw analysisError(
      'INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC',
      `${call.label} takes a window without an order or a frame.`,
    );
  }
  if (window.orderBy.length === 0)
    throw analysisError('WINDOW_FUNCTION_FRAME_NOT_ORDERED', `${call.label} needs a window with an order.`);
  const own = definition.frame?.(typedCallOf(call, settings));
  if (own && window.frame && own !== frame.label)
    throw analysisError(
      'WINDOW_FUNCTION_AND_FRAME_MISMATCH',
      `${call.label} has a frame of its own. Leave the frame out.`,
    );
  return own;
}

export function bindOver({ child, window: written }: Over, outside: Site, bind: Bind): Bound {
  if (child.kind === 'alias')
    return { ...bindOver({ kind: 'over', child: child.child, window: written }, outside, bind), name: child.names[0] };
  const site: Site = { ...outside, inside: outside.inside ?? 'window' };
  const window = windowNamed(written, site);
  const partitionBy = window.partitionBy.map((key) => bind(key, site));
  const unordered = partitionBy.find(({ type }) =>
    containsType(type, ({ kind }) => kind === 'map' || kind === 'variant'),
  );
  if (unordered)
    throw analysisError(
      'EXPRESSION_TYPE_IS_NOT_ORDERABLE',
      `Cannot partition by ${unordered.label}, which is ${typeName(unordered.type)}.`,
    );
  const orderBy = window.orderBy.map((key: Ordering) => sortKeyOf(bind(key.child, site), key));
  const keys = [...partitionBy, ...orderBy.map(({ value }) => value)];
  site.context.enclosing?.refuseIn(
    'A window',
    keys.filter(({ kind }) => kind === 'reference'),
  );
  const frame = bindFrame(window.frame, orderBy, site, bind);
  const bare =
    child.kind === 'call' ? bindBareCall(child, definitionFor(child, site.context), site, bind) : bind(child, site);
  const filter = child.kind === 'call' ? bindAggregateFilter(child, site, bind) : undefined;
  if (child.kind === 'call' && definitionFor(child, site.context).kind === 'generator')
    throw misplacedGenerator(bare, site);
  let frameLabel: string | undefined;
  const result = replaceMeasures(bare, (call) => {
    frameLabel = ownFrameOf(call, window, frame, site.context.settings) ?? frame.label;
    const measures = [{ attribute: newAttribute({ ...call, name: call.label }), call, filter, frame }];
    const template: Window = { kind: 'window', input: ONE_ROW_SCAN, partitionBy, orderBy, measures };
    return defer({ kind: 'window', window: template }, expressionsOf(template), call);
  });
  if (!frameLabel)
    throw analysisError(
      'UNSUPPORTED_EXPR_FOR_WINDOW',
      `${bare.label} is neither an aggregate nor a window function, so it takes no window.`,
    );
  const clauses = [
    partitionBy.length > 0 && `PARTITION BY ${partitionBy.map((key) => key.label).join(', ')}`,
    orderBy.length > 0 && `ORDER BY ${orderBy.map(sortKeyLabel).join(', ')}`,
    frameLabel,
  ];
  return { ...result, label: `${withFilterLabel(bare.label, filter)} OVER (${clauses.filter(Boolean).join(' ')})` };
}
