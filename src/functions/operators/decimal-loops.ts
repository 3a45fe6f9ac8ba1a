import type { DecimalType } from '../../types/data-type.js';
import { digitsAt, putDigits, reachOf, strideOf, unitOf } from '../../vector/decimal-words.js';
import type { Loop } from './lanes.js';

/*
 * No loop here checks a precision. A sum or a product has a spare digit unless it has 38, and nothing that these loops
 * settle reaches 10³⁸.
 */

export type DecimalLoop = (a: DecimalType, b: DecimalType, result: DecimalType) => Loop<Int32Array> | undefined;

/** `sign` is 1 for a sum and -1 for a difference. */
export const sumLoop =
  (sign: number): DecimalLoop =>
  (left, right, result) => {
    if (result.scale < Math.max(left.scale, right.scale)) return undefined;
    const strides = [left, right, result].map(strideOf);
    const [xUnit, yUnit] = [unitOf(result.scale - left.scale), unitOf(result.scale - right.scale)];
    return ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
      const [aStride, bStride, stride] = strides;
      const [xLow, xNear, yLow, yNear] = [xUnit.low, xUnit.near, Math.imul(sign, yUnit.low), sign * yUnit.near];
      const [aStep, bStep, reach] = [aStride & m, bStride & n, reachOf(stride)];
      for (let at = 0, i = 0, j = 0; at < out.length; at += stride, i += aStep, j += bStep) {
        const x = digitsAt(a, i, aStride) * xNear;
        const y = digitsAt(b, j, bStride) * yNear;
        const low = (Math.imul(a[i], xLow) + Math.imul(b[j], yLow)) | 0;
        if (Math.abs(x) + Math.abs(y) < reach) putDigits(out, at, stride, low, x + y);
        else hard.push(at / stride);
      }
    };
  };

export const productLoop: DecimalLoop = (left, right, result) => {
  if (result.scale !== left.scale + right.scale) return undefined;
  const strides = [left, right, result].map(strideOf);
  return ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
    const [aStride, bStride, stride] = strides;
    const [aStep, bStep, reach] = [aStride & m, bStride & n, reachOf(stride)];
    for (let at = 0, i = 0, j = 0; at < out.length; at += stride, i += aStep, j += bStep) {
      const product = digitsAt(a, i, aStride) * digitsAt(b, j, bStride);
      if (Math.abs(product) < reach) putDigits(out, at, stride, Math.imul(a[i], b[j]), product);
      else hard.push(at / stride);
    }
  };
};
