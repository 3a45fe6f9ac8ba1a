// The decoders' kernels against the general code.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { unpackWhole } from '../../src/formats/unpacking.js';
import { unpackInKernel } from '../../src/storage/compression/kernels.js';
import { decodeLz4Frame, unlz4 } from '../../src/storage/compression/lz4.js';
import { unsnappy } from '../../src/storage/compression/snappy.js';
import { decodeZstd } from '../../src/storage/compression/zstd.js';
import { randomOf } from '../rows/random-data.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 150);

/** A digest of the bytes, or nothing if they are refused. A trap is no refusal. */
function outcomeOf(decode) {
  try {
    return createHash('md5').update(decode()).digest('hex');
  } catch (error) {
    if (error.name === 'RuntimeError') throw error;
    return undefined;
  }
}

function withoutKernels(work) {
  vi.stubGlobal('WebAssembly', undefined);
  try {
    return work();
  } finally {
    vi.unstubAllGlobals();
  }
}

/** Literals and matches of lengths and distances around those at which a copy changes its way, and their text. */
function randomSteps({ int, pick }) {
  const [steps, text] = [[], []];
  while (text.length < 5000) {
    const literals = Array.from({ length: 1 + int(pick([3, 20, 70, 300])) }, () => int(256));
    text.push(...literals);
    const [distance, length] = [1 + int(Math.min(text.length, pick([2, 18, 40, 5000]))), 4 + int(pick([8, 30, 61]))];
    for (let i = 0; i < length; i++) text.push(text[text.length - distance]);
    steps.push({ literals, distance, length });
  }
  return { steps, text };
}

function snappyOf(steps, size, { int }) {
  const bytes = [128 | (size & 127), size >> 7];
  for (const { literals, distance, length } of steps) {
    const last = literals.length - 1;
    bytes.push(...(last < 60 ? [last << 2] : [61 << 2, last & 255, last >> 8]), ...literals);
    if (length < 12 && distance < 2048) bytes.push(((distance >> 8) << 5) | ((length - 4) << 2) | 1, distance & 255);
    else if (int(9)) bytes.push(((length - 1) << 2) | 2, distance & 255, distance >> 8);
    else bytes.push(((length - 1) << 2) | 3, distance & 255, distance >> 8, 0, 0);
  }
  return Uint8Array.from(bytes);
}

function lz4Of(steps) {
  const rest = (length) => (length < 15 ? [] : length < 270 ? [length - 15] : [255, length - 270]);
  const bytes = steps.flatMap(({ literals, distance, length }) => [
    (Math.min(literals.length, 15) << 4) | Math.min(length - 4, 15),
    ...[...rest(literals.length), ...literals, distance & 255, distance >> 8, ...rest(length - 4)],
  ]);
  return Uint8Array.from([...bytes, 0]);
}

test.each([
  ['unsnappy', snappyOf, unsnappy],
  ['unlz4', lz4Of, unlz4],
])('%s decodes random blocks, and damaged ones as the general code does', (name, encode, decode) => {
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const random = randomOf(seed);
    const { steps, text } = randomSteps(random);
    const block = encode(steps, text.length, random);
    expect(Buffer.from(text).equals(unpackInKernel(name, block, text.length)), `seed ${seed}`).toBe(true);
    const damaged =
      seed % 5 ? block.with(random.int(block.length), random.int(256)) : block.subarray(0, -random.int(9));
    const read = () => outcomeOf(() => decode(damaged, text.length));
    expect(read(), `seed ${seed}`).toBe(withoutKernels(read));
  }
});

const fixture = (name) => readFileSync(join(import.meta.dirname, 'fixtures', name));

const LINES = Buffer.from(
  Array.from({ length: 150 }, (_, id) => `{"id":${id},"text":"${`é${id % 7}`.repeat(600)}"}\n`).join(''),
);
const MIXED = gunzipSync(fixture('mixed.txt.gz'));

describe.each([
  ...['fast', 'long', 'sized'].map((name) => [`${name}.json.zst`, LINES]),
  ...['1', '19', 'small-blocks'].map((name) => [`mixed-${name}.txt.zst`, MIXED]),
])('%s', (name, text) => {
  const frame = fixture(name);
  const decode = (bytes) => unpackWhole(decodeZstd, bytes, text.length, name);

  test('is decoded either way', () => {
    expect(text.equals(decode(frame))).toBe(true);
    expect(text.equals(withoutKernels(() => decode(frame)))).toBe(true);
  });

  test('with damage, gives the same bytes either way, or none', () => {
    for (let seed = 1; seed <= ROUNDS / 2; seed++) {
      const random = randomOf(seed);
      const damaged = Uint8Array.from(frame).with(6 + random.int(frame.length - 6), random.int(256));
      const read = () => outcomeOf(() => decode(damaged));
      expect(read(), `seed ${seed}`).toBe(withoutKernels(read));
    }
  });
});

test("the blocks of an LZ4 frame may refer to each other's bytes", () => {
  expect(MIXED.equals(decodeLz4Frame(fixture('mixed-linked.txt.lz4')))).toBe(true);
});

test('a frame of LZ4 whose match lies before its start is refused', () => {
  const frameOf = (distance) => Buffer.from(`04224d18604082050000001061${distance}000000000000`, 'hex');
  expect(Buffer.from(decodeLz4Frame(frameOf('01'))).toString()).toBe('aaaaa');
  expect(() => decodeLz4Frame(frameOf('02'))).toThrow('not sound');
});
