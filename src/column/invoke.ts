import { callingBack } from '../errors/entry-point.js';
import { argumentError } from '../errors/errors.js';
import type { Expression } from '../plan/expression.js';
import type { Atom } from '../rows/static-values.js';
import { Column, type ColumnOrName, expressionOf, type Operand } from './column.js';

/** An operand that is never a struct, so that an object in its place holds keywords. The tag admits other classes. */
export type NonStruct =
  Exclude<Operand, object> | Column | Atom | readonly unknown[] | { readonly [Symbol.toStringTag]?: string };

/** A column that may hold structs. From JavaScript, an object in its place that has no keyword is such a struct. */
export type AnyColumn = ColumnOrName;

/** A call as `flintframe/functions` makes it: strings name columns, and absent last arguments are left out. */
export function invoke(name: string, ...args: readonly (Operand | undefined)[]): Column {
  return new Column({ kind: 'call', name, args: argumentsOf(args) });
}

export function invokeDistinct(name: string, ...args: readonly (Operand | undefined)[]): Column {
  return new Column({ kind: 'call', name, args: argumentsOf(args), distinct: true });
}

function argumentsOf(args: readonly (Operand | undefined)[]): Expression[] {
  return args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1).map(expressionOf);
}

/** For a parameter where PySpark takes a string as text, not as a column's name. */
export const text = (value: Operand | undefined): Operand | undefined =>
  typeof value === 'string' ? Column.literal(value) : value;

let lambdaCount = 0;

/** A JavaScript function over Columns as a SQL lambda. It is called once, to build the expression. */
export function lambda(body: (...parameters: Column[]) => Column): Column {
  if (typeof body !== 'function' || body.length < 1 || body.length > 3) {
    throw argumentError('WRONG_NUM_ARGS_FOR_HIGHER_ORDER_FUNCTION', 'Expected a function of one to three Columns.');
  }
  const parameters = ['x', 'y', 'z'].slice(0, body.length).map((name) => `${name}_${++lambdaCount}`);
  const result = callingBack(() => body(...parameters.map((name) => new Column({ kind: 'column', path: [name] }))));
  if (!(result instanceof Column)) {
    throw argumentError(
      'HIGHER_ORDER_FUNCTION_SHOULD_RETURN_COLUMN',
      'The function must return a Column; wrap values in lit().',
    );
  }
  return new Column({ kind: 'lambda', parameters, body: result.expression });
}
