import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { defineBinary, defineConstant, defineUnary } from './real.js';

defineUnary('sin', Math.sin);
/**
 * The sine of an angle in radians.
 * @example sin(lit(0)) // 0
 */
export const sin = (col: ColumnOrName): Column<number | null> => invoke('sin', col);

defineUnary('cos', Math.cos);
/**
 * The cosine of an angle in radians.
 * @example cos(lit(0)) // 1
 */
export const cos = (col: ColumnOrName): Column<number | null> => invoke('cos', col);

defineUnary('tan', Math.tan);
/**
 * The tangent of an angle in radians.
 * @example tan(lit(0)) // 0
 */
export const tan = (col: ColumnOrName): Column<number | null> => invoke('tan', col);

defineUnary('cot', (x) => 1 / Math.tan(x));
/**
 * The cotangent of an angle in radians.
 * @example cot(lit(0)) // Infinity
 */
export const cot = (col: ColumnOrName): Column<number | null> => invoke('cot', col);

defineUnary('sec', (x) => 1 / Math.cos(x));
/**
 * The secant of an angle in radians.
 * @example sec(lit(0)) // 1
 */
export const sec = (col: ColumnOrName): Column<number | null> => invoke('sec', col);

defineUnary('csc', (x) => 1 / Math.sin(x));
/**
 * The cosecant of an angle in radians.
 * @example csc(lit(Math.PI / 2)) // 1
 */
export const csc = (col: ColumnOrName): Column<number | null> => invoke('csc', col);

defineUnary('asin', Math.asin);
/**
 * The angle with this sine, or NaN outside -1 to 1.
 * @example asin(lit(2)) // NaN
 */
export const asin = (col: ColumnOrName): Column<number | null> => invoke('asin', col);

defineUnary('acos', Math.acos);
/**
 * The angle with this cosine, or NaN outside -1 to 1.
 * @example acos(lit(1)) // 0
 */
export const acos = (col: ColumnOrName): Column<number | null> => invoke('acos', col);

defineUnary('atan', Math.atan);
/**
 * The angle with this tangent.
 * @example atan(lit(0)) // 0
 */
export const atan = (col: ColumnOrName): Column<number | null> => invoke('atan', col);

defineUnary('sinh', Math.sinh);
/**
 * The hyperbolic sine.
 * @example sinh(lit(0)) // 0
 */
export const sinh = (col: ColumnOrName): Column<number | null> => invoke('sinh', col);

defineUnary('cosh', Math.cosh);
/**
 * The hyperbolic cosine.
 * @example cosh(lit(0)) // 1
 */
export const cosh = (col: ColumnOrName): Column<number | null> => invoke('cosh', col);

defineUnary('tanh', Math.tanh);
/**
 * The hyperbolic tangent.
 * @example tanh(lit(Infinity)) // 1
 */
export const tanh = (col: ColumnOrName): Column<number | null> => invoke('tanh', col);

defineUnary('asinh', Math.asinh);
/**
 * The inverse of {@link sinh}.
 * @example asinh(lit(0)) // 0
 */
export const asinh = (col: ColumnOrName): Column<number | null> => invoke('asinh', col);

defineUnary('acosh', Math.acosh);
/**
 * The inverse of {@link cosh}, or NaN below 1.
 * @example acosh(lit(1)) // 0
 */
export const acosh = (col: ColumnOrName): Column<number | null> => invoke('acosh', col);

defineUnary('atanh', (x) => 0.5 * (Math.log1p(x) - Math.log1p(-x)));
/**
 * The inverse of {@link tanh}, or NaN outside -1 to 1.
 * @example atanh(lit(1)) // Infinity
 */
export const atanh = (col: ColumnOrName): Column<number | null> => invoke('atanh', col);

defineUnary('degrees', (x) => x * (180 / Math.PI));
/**
 * An angle in radians as degrees.
 * @example degrees(pi()) // 180
 */
export const degrees = (col: ColumnOrName): Column<number | null> => invoke('degrees', col);

defineUnary('radians', (x) => x * (Math.PI / 180));
/**
 * An angle in degrees as radians.
 * @example radians(lit(180)) // 3.141592653589793
 */
export const radians = (col: ColumnOrName): Column<number | null> => invoke('radians', col);

// Adding zero turns -0 into 0, as Spark does here.
defineBinary({ name: 'atan2' }, (y, x) => Math.atan2(y + 0, x + 0));
/**
 * The angle of the point whose y is `col1` and whose x is `col2`.
 * @example atan2(0, -1) // 3.141592653589793
 */
export const atan2 = (col1: ColumnOrName | number, col2: ColumnOrName | number): Column<number | null> =>
  invoke('atan2', col1, col2);

defineBinary({ name: 'hypot' }, Math.hypot);
/**
 * `sqrt(a² + b²)`, without overflow on the way.
 * @example hypot(3, 4) // 5
 */
export const hypot = (col1: ColumnOrName | number, col2: ColumnOrName | number): Column<number | null> =>
  invoke('hypot', col1, col2);

defineConstant('pi', Math.PI);
/**
 * The number π.
 * @example pi() // 3.141592653589793
 */
export const pi = (): Column<number> => invoke('pi');
