// Arithmetic on the digits of decimals. A step is the width of an operand's rows in bytes, or 0 for a constant.
export { add, multiply } from './arithmetic.js';
