// Each loop is its own function, so that the JIT sees one operation on one class of array.
import { longsOf } from '../../vector/vector.js';
import { longAt, type Loop } from './lanes.js';

export const addInts: Loop<Int32Array> = ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
  for (let i = 0; i < out.length; i++) {
    const x = a[i & m];
    const y = b[i & n];
    const sum = (out[i] = (x + y) | 0);
    if (((x ^ sum) & (y ^ sum)) < 0) hard.push(i);
  }
};

export const subtractInts: Loop<Int32Array> = ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
  for (let i = 0; i < out.length; i++) {
    const x = a[i & m];
    const y = b[i & n];
    const difference = (out[i] = (x - y) | 0);
    if (((x ^ y) & (x ^ difference)) < 0) hard.push(i);
  }
};

export const multiplyInts: Loop<Int32Array> = ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
  for (let i = 0; i < out.length; i++) {
    const x = a[i & m];
    const y = b[i & n];
    const product = (out[i] = Math.imul(x, y));
    if (product !== x * y) hard.push(i);
  }
};

export const remainderInts: Loop<Int32Array> = ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
  for (let i = 0; i < out.length; i++) {
    const y = b[i & n];
    if (y === 0) hard.push(i);
    else out[i] = (a[i & m] % y) | 0;
  }
};

export const pmodInts: Loop<Int32Array> = ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
  for (let i = 0; i < out.length; i++) {
    const y = b[i & n];
    if (y > 0) {
      const rest = (a[i & m] % y) | 0;
      out[i] = rest + (y & (rest >> 31));
    } else hard.push(i);
  }
};

export const addLongs: Loop<Int32Array> = ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
  for (let at = 0; at < out.length; at += 2) {
    const xLow = a[at & m];
    const yLow = b[at & n];
    const x = a[(at & m) + 1];
    const y = b[(at & n) + 1];
    const low = (out[at] = (xLow + yLow) | 0);
    const carry = ((xLow & yLow) | ((xLow | yLow) & ~low)) >>> 31;
    const high = (out[at + 1] = (x + y + carry) | 0);
    if (((x ^ high) & (y ^ high)) < 0) hard.push(at >> 1);
  }
};

export const subtractLongs: Loop<Int32Array> = ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
  for (let at = 0; at < out.length; at += 2) {
    const xLow = a[at & m];
    const yLow = b[at & n];
    const x = a[(at & m) + 1];
    const y = b[(at & n) + 1];
    const low = (out[at] = (xLow - yLow) | 0);
    const borrow = ((~xLow & yLow) | ((~xLow | yLow) & low)) >>> 31;
    const high = (out[at + 1] = (x - y - borrow) | 0);
    if (((x ^ y) & (x ^ high)) < 0) hard.push(at >> 1);
  }
};

/** Just short of 2⁶³, by more than a double's rounding. */
const SURELY_LONG = 9.22e18;

/** The low word is exact, and the product of doubles is near enough to give the high one. */
export const multiplyLongs: Loop<Int32Array> = ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
  for (let at = 0; at < out.length; at += 2) {
    const product = longAt(a, at & m) * longAt(b, at & n);
    const low = (out[at] = Math.imul(a[at & m], b[at & n]));
    out[at + 1] = Math.floor((product - (low >>> 0)) * 2 ** -32 + 0.5);
    if (Math.abs(product) > SURELY_LONG) hard.push(at >> 1);
  }
};

// Division is the exception to working on words: V8 compiles it to the machine's own, and makes no BigInt.

export const divideLongs: Loop<Int32Array> = (left, right, words, hard) => {
  const [a, m, b, n, out] = [longsOf(left.values), left.mask, longsOf(right.values), right.mask, longsOf(words)];
  for (let i = 0; i < out.length; i++) {
    const y = b[i & n];
    if (y === 0n || y === -1n) hard.push(i);
    else out[i] = BigInt.asIntN(64, a[i & m] / y);
  }
};

export const remainderLongs: Loop<Int32Array> = (left, right, words, hard) => {
  const [a, m, b, n, out] = [longsOf(left.values), left.mask, longsOf(right.values), right.mask, longsOf(words)];
  for (let i = 0; i < out.length; i++) {
    const y = b[i & n];
    if (y === 0n || y === -1n) hard.push(i);
    else out[i] = BigInt.asIntN(64, a[i & m] % y);
  }
};

export const pmodLongs: Loop<Int32Array> = (left, right, words, hard) => {
  remainderLongs(left, right, words, hard);
  const [b, n, out] = [longsOf(right.values), right.mask, longsOf(words)];
  for (let i = 0; i < out.length; i++) {
    if (words[2 * i + 1] < 0) out[i] = BigInt.asIntN(64, out[i] + b[i & n]) % b[i & n];
  }
};

export const addDoubles: Loop<Float64Array> = ({ values: a, mask: m }, { values: b, mask: n }, out) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i & m] + b[i & n];
};

export const subtractDoubles: Loop<Float64Array> = ({ values: a, mask: m }, { values: b, mask: n }, out) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i & m] - b[i & n];
};

export const multiplyDoubles: Loop<Float64Array> = ({ values: a, mask: m }, { values: b, mask: n }, out) => {
  let i = 0;
  for (const end = m & n ? out.length - 3 : 0; i < end; i += 4) {
    out[i] = a[i] * b[i];
    out[i + 1] = a[i + 1] * b[i + 1];
    out[i + 2] = a[i + 2] * b[i + 2];
    out[i + 3] = a[i + 3] * b[i + 3];
  }
  for (; i < out.length; i++) out[i] = a[i & m] * b[i & n];
};

export const divideDoubles: Loop<Float64Array> = ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
  for (let i = 0; i < out.length; i++) {
    const y = b[i & n];
    out[i] = a[i & m] / y;
    if (y === 0) hard.push(i);
  }
};

export const remainderDoubles: Loop<Float64Array> = ({ values: a, mask: m }, { values: b, mask: n }, out, hard) => {
  for (let i = 0; i < out.length; i++) {
    const y = b[i & n];
    out[i] = a[i & m] % y;
    if (y === 0) hard.push(i);
  }
};
