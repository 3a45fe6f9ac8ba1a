import { expect, test } from 'vitest';
import { compareStrings } from '../../src/values/compare.js';
import { decodeExactly, encodeExactly } from '../../src/values/exact-text.js';
import { seededRandom } from '../harness/random.js';

const EDGES = [0, 0x61, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbd, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];

test('any bytes survive a string, and keep their order', () => {
  const random = seededRandom(1);
  const draw = () => Uint8Array.from({ length: random.below(7) }, () => random.pick(EDGES));
  for (let round = 0; round < 20_000; round++) {
    const [a, b] = [draw(), draw()];
    const [left, right] = [a, b].map(decodeExactly);
    expect(Buffer.compare(encodeExactly(left), a), String(a)).toBe(0);
    expect(Math.sign(compareStrings(left, right)) || 0, `${a} ${b}`).toBe(Buffer.compare(a, b));
  }
});
