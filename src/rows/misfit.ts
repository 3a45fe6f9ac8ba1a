import { argumentError, type SparkError } from '../errors/errors.js';
import type { DataType } from '../types/data-type.js';
import { quoteIfNeeded, typeName } from '../types/type-names.js';
import { describe } from './describe.js';

/** A JavaScript value that cannot go into a column. It learns its path as it is thrown outwards, so good rows pay nothing. */
export class Misfit extends Error {
  private path = '';

  constructor(
    public condition: string,
    detail: string,
  ) {
    super(detail);
  }

  /** Notes that the fault lies in a field or an element of the enclosing value. */
  static inside(error: unknown, step: string | number): unknown {
    if (error instanceof Misfit) {
      error.path = (typeof step === 'number' ? `[${step}]` : `.${quoteIfNeeded(step)}`) + error.path;
    }
    return error;
  }

  /** The error that users see, given what to call the outermost value. */
  static report(error: unknown, subject: string): unknown {
    return error instanceof Misfit ? error.coded(subject) : error;
  }

  private coded(subject: string): SparkError {
    const path = this.path.replace(/^\./, '');
    const place = path && `, at ${path.length > 100 ? `${path.slice(0, 97)}...` : path}`;
    return argumentError(this.condition, `${subject}${place}: ${this.message}`);
  }
}

export const wrongKind = (value: unknown, type: DataType): Misfit =>
  new Misfit('FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME', `${describe(value)} is not a value of type ${typeName(type)}.`);

export const outOfRange = (value: unknown, type: DataType): Misfit =>
  new Misfit('VALUE_OUT_OF_BOUNDS', `${describe(value)} is outside the range of ${typeName(type)}.`);

/** The step of a path that leads to a map's entry. */
export const keyStep = (key: unknown, position: number): string | number => (typeof key === 'string' ? key : position);
