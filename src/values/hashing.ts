import { type DataType, isNarrowDecimal, itemType } from '../types/data-type.js';
import { encodeExactly } from './exact-text.js';
import type { CalendarInterval, Value } from './value.js';

/** A hash function by its three steps. Each takes the hash so far as its seed. */
export interface HashAlgorithm<Hash> {
  readonly int: (value: number, seed: Hash) => Hash;
  /** A 64-bit integer as two words. */
  readonly long: (low: number, high: number, seed: Hash) => Hash;
  readonly bytes: (data: Uint8Array, start: number, end: number, seed: Hash) => Hash;
}

/** The seed of Spark's `hash` and `xxhash64`. */
export const HASH_SEED = 42;

/** Four bytes, lowest first. */
export const wordAt = (data: Uint8Array, at: number): number =>
  data[at] | (data[at + 1] << 8) | (data[at + 2] << 16) | (data[at + 3] << 24);

const words = new Int32Array(2);
const asLong = new BigInt64Array(words.buffer);
const asDouble = new Float64Array(words.buffer);
const asFloat = new Float32Array(words.buffer);

/** The shortest two's complement form, highest byte first. */
function signedBytes(value: bigint): Uint8Array {
  let size = 1;
  while (BigInt.asIntN(8 * size, value) !== value) size++;
  return Uint8Array.from({ length: size }, (_, i) => Number(BigInt.asUintN(8, value >> BigInt(8 * (size - 1 - i)))));
}

type Step<Hash, T = Value> = (value: T, seed: Hash) => Hash;

function presentHasher<Hash>(algorithm: HashAlgorithm<Hash>, type: DataType): Step<Hash, never> {
  const bytes: Step<Hash, Uint8Array> = (data, seed) => algorithm.bytes(data, 0, data.length, seed);
  const long: Step<Hash, bigint> = (value, seed) => {
    asLong[0] = value;
    return algorithm.long(words[0], words[1], seed);
  };
  switch (type.kind) {
    case 'float':
      return (value: number, seed) => {
        asFloat[0] = value + 0;
        return algorithm.int(Number.isNaN(value) ? 0x7fc00000 : words[0], seed);
      };
    case 'double':
      return (value: number, seed) => {
        asDouble[0] = value + 0;
        return Number.isNaN(value) ? algorithm.long(0, 0x7ff80000, seed) : algorithm.long(words[0], words[1], seed);
      };
    case 'decimal':
      return isNarrowDecimal(type) ? long : (value: bigint, seed) => bytes(signedBytes(value), seed);
    case 'string':
      return (text: string, seed) => bytes(encodeExactly(text), seed);
    case 'binary':
    case 'variant':
      return bytes;
    case 'calendarInterval':
      return ({ months, days, micros }: CalendarInterval, seed) =>
        algorithm.int(months, algorithm.int(days, long(micros, seed)));
    case 'array':
    case 'map': {
      const item = valueHasher(algorithm, itemType(type));
      return (items: Value[], seed) => items.reduce<Hash>((hash, value) => item(value, hash), seed);
    }
    case 'struct': {
      const fields = type.fields.map((field) => valueHasher(algorithm, field.type));
      return (values: Value[], seed) => values.reduce<Hash>((hash, value, i) => fields[i](value, hash), seed);
    }
    default:
      return (value: bigint | number | boolean, seed) =>
        typeof value === 'bigint' ? long(value, seed) : algorithm.int(Number(value), seed);
  }
}

/** Hashes values of a type as Spark does: a null leaves the seed as it is, and the two zeros hash alike. */
export function valueHasher<Hash>(algorithm: HashAlgorithm<Hash>, type: DataType): Step<Hash> {
  const present = presentHasher(algorithm, type) as Step<Hash>;
  return (value, seed) => (value === null ? seed : present(value, seed));
}
