import { thrownBy } from '../errors/entry-point.js';
import { argumentError } from '../errors/errors.js';
import { decimalToNumber, digitCount, parseDecimal, powerOfTen, type Scaled } from '../values/decimal.js';
import { decimalText } from '../values/number-text.js';
import { describe } from './describe.js';
import { INSPECT } from './inspect.js';

/** Far past the 38 digits of any column, and small enough that no power of ten is costly. */
const MOST_DIGITS = 1000;

const invalid = (message: string): unknown => thrownBy(Decimal, argumentError('INVALID_DECIMAL', message));

function partsOf(value: unknown): Scaled {
  const parts = (typeof value === 'string' || typeof value === 'number') && parseDecimal(String(value).trim());
  if (parts) return parts;
  throw invalid(`A Decimal takes digits such as '12.50', not ${describe(value)}.`);
}

/** An exact decimal number, as a `decimal` column holds. Do arithmetic on such numbers in the query. */
export class Decimal {
  /** The digits without the point: `1250n` for 12.50. */
  readonly unscaled: bigint;
  /** How many of the digits follow the point. */
  readonly scale: number;

  /** `new Decimal('12.50')` and `new Decimal(1250n, 2)` are the same: `scale` moves the point to the left. */
  constructor(value: string | number | bigint, scale = 0) {
    let unscaled = value as bigint;
    if (typeof value !== 'bigint') {
      const parts = partsOf(value);
      unscaled = parts.unscaled;
      scale += parts.scale;
    }
    if (!Number.isInteger(scale) || Math.abs(scale) > MOST_DIGITS) {
      throw invalid(`A Decimal's scale is a whole number within ±${MOST_DIGITS}, not ${scale}.`);
    }
    this.unscaled = scale < 0 ? unscaled * powerOfTen(-scale) : unscaled;
    this.scale = Math.max(scale, 0);
  }

  /** How many digits a column needs to hold the number. */
  get precision(): number {
    return Math.max(digitCount(this.unscaled), this.scale);
  }

  /** Below, at or above zero as this number is less than, equal to or greater than the other. */
  compareTo(other: Decimal): number {
    return Math.sign(Number(this.unscaled * powerOfTen(other.scale) - other.unscaled * powerOfTen(this.scale)));
  }

  /** Whether the numbers are equal, whatever their scales. */
  equals(other: unknown): boolean {
    return other instanceof Decimal && this.compareTo(other) === 0;
  }

  /** The nearest JavaScript number. */
  toNumber(): number {
    return decimalToNumber(this.unscaled, this.scale);
  }

  /** Every digit, with no exponent. */
  toString(): string {
    return decimalText(this.unscaled, this.scale);
  }

  /** A string, since a JSON number would lose digits when it is read. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](): string {
    return `Decimal('${this}')`;
  }
}
