import { BOOLEAN, type DataType, type Field, type Metadata } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import type { Direction } from './expression.js';
import type { Written } from './written.js';

/** A column, known everywhere in a query by its id. */
export interface Attribute extends Field {
  readonly id: number;
}

/** An expression whose names are looked up and whose types are settled. */
export type Bound = Reference | Constant | BoundCall | BoundLambda;

interface Typed {
  readonly type: DataType;
  readonly nullable: boolean;
  /** The text from which Spark names a column: `(a + 1)`. Implicit casts do not show in it. */
  readonly label: string;
  /** The name that the expression has of its own: that of a column, a field or an alias. */
  readonly name?: string;
  readonly metadata?: Metadata;
}

interface Reference extends Typed {
  readonly kind: 'reference';
  readonly id: number;
}

export interface Constant extends Typed {
  readonly kind: 'constant';
  readonly value: Value;
}

/** What SQL writes around the arguments of an aggregate or a window function. */
export interface Modifiers {
  readonly distinct?: boolean;
  readonly ignoreNulls?: boolean;
  /** The directions of WITHIN GROUP, whose keys are the call's last arguments. */
  readonly order?: readonly Direction[];
}

export interface BoundCall extends Typed {
  readonly kind: 'call';
  readonly function: string;
  readonly args: readonly Bound[];
  readonly modifiers?: Modifiers;
  /** A user's function, which no registry knows. */
  readonly definition?: object;
  /** Set where two evaluations may differ, as for `rand()`. Calls that share it and their arguments draw alike. */
  readonly volatileId?: number;
  /** What the user wrote that led to this call. Calls that the optimizer makes have none. */
  readonly written?: Written;
}

interface BoundLambda extends Typed {
  readonly kind: 'lambda';
  readonly parameters: readonly Attribute[];
  readonly body: Bound;
}

let lastId = 0;
export const nextId = (): number => ++lastId;

export function newAttribute({ name, type, nullable, metadata }: Field): Attribute {
  return metadata ? { id: nextId(), name, type, nullable, metadata } : { id: nextId(), name, type, nullable };
}

export const referenceTo = ({ id, name, type, nullable, metadata }: Attribute): Reference => ({
  kind: 'reference',
  id,
  type,
  nullable,
  label: name,
  name,
  metadata,
});

export const constant = (value: Value, type: DataType, label = value === null ? 'NULL' : String(value)): Constant => ({
  kind: 'constant',
  value,
  type,
  nullable: value === null,
  label,
});

export const TRUE = constant(true, BOOLEAN);
export const FALSE = constant(false, BOOLEAN);
