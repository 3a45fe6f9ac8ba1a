import type { Attribute, Bound } from '../../plan/bound.js';
import type { ColumnName, Expression, WindowDefinition } from '../../plan/expression.js';
import type { Context } from '../context.js';
import type { Scope } from '../scope.js';

/** Where an expression stands, which decides what its names mean. */
export interface Site {
  readonly context: Context;
  /** What `*` expands to, and where names are looked up unless `lookUp` is given. */
  readonly scope: Scope;
  /** For messages and error conditions: `SELECT`, `WHERE`, … */
  readonly clause: string;
  readonly lookUp?: (name: ColumnName, site: Site) => Bound | undefined;
  readonly windows?: ReadonlyMap<string, WindowDefinition>;
  /** The parameters of the lambdas around, innermost first. */
  readonly variables?: readonly Attribute[];
  /** Set among the arguments of an aggregate or a window function. */
  readonly inside?: 'aggregate' | 'window';
  /** The subject of the call around, and what to put wherever it stands. */
  readonly subject?: { readonly expression: Expression; readonly use: (bound: Bound) => Bound };
}

/** The binder itself, handed to its parts so that imports run one way. */
export type Bind = (expression: Expression, site: Site) => Bound;
