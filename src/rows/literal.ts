import { literal, type Literal } from '../plan/expression.js';
import { settingsOf } from '../settings/settings.js';
import { BIGINT, BOOLEAN, DOUBLE, INT, STRING, VOID } from '../types/data-type.js';
import { valueAt } from '../vector/read.js';
import { Shape } from './infer.js';
import { Misfit } from './misfit.js';
import { writerOf } from './nested-writers.js';

function numberLiteral(value: number): Literal {
  if (!Number.isSafeInteger(value) || Object.is(value, -0)) return literal(value, DOUBLE);
  return (value | 0) === value ? literal(value, INT) : literal(BigInt(value), BIGINT);
}

/** A JavaScript value as a constant, of the narrowest usual type: `1` is an int, `1n` a bigint, `1.5` a double. */
export function literalOf(value: unknown): Literal {
  if (value === null || value === undefined) return literal(null, VOID);
  if (typeof value === 'number') return numberLiteral(value);
  if (typeof value === 'string') return literal(value.toWellFormed(), STRING);
  if (typeof value === 'boolean') return literal(value, BOOLEAN);
  try {
    const shape = new Shape();
    shape.see(value);
    const type = shape.type('literal');
    const writer = writerOf(type, undefined, { settings: settingsOf({}), isInferred: true });
    writer.add(value);
    return literal(valueAt(writer.finish(), type, 0), type);
  } catch (error) {
    if (error instanceof Misfit && error.condition === 'CANNOT_INFER_TYPE_FOR_FIELD') {
      error.condition = 'UNSUPPORTED_FEATURE.LITERAL_TYPE';
    }
    throw Misfit.report(error, 'In a literal');
  }
}
