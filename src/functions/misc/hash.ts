import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { BIGINT, containsType, type DataType, INT, isFloating } from '../../types/data-type.js';
import { HASH_SEED, type HashAlgorithm, valueHasher } from '../../values/hashing.js';
import { MURMUR3 } from '../../values/murmur.js';
import { XXH64 } from '../../values/xxhash.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { valuesOf } from '../../vector/read.js';
import { type FixedArray, fixedVector, type Vector } from '../../vector/vector.js';
import { mismatch } from '../../expressions/checks.js';
import { defineScalar } from '../../expressions/registry.js';
import { wordLane } from '../operators/lanes.js';

/** Mixes one column into the hash of each row. Integers and strings are read straight from their buffers. */
function mixColumn<Hash>(algorithm: HashAlgorithm<Hash>, hashes: Record<number, Hash>, vector: Vector, type: DataType) {
  const rows = flat(vector);
  const { length, valid } = rows;
  if (rows.kind === 'bytes') {
    const { data, offsets } = rows;
    for (let i = 0; i < length; i++) {
      if (!valid || valid[i]) hashes[i] = algorithm.bytes(data, offsets[i], offsets[i + 1], hashes[i]);
    }
  } else if (rows.kind === 'fixed' && rows.width <= 8 && !isFloating(type)) {
    const { values } = wordLane(rows);
    for (let i = 0; i < length; i++) {
      if (valid && !valid[i]) continue;
      hashes[i] =
        rows.width === 8
          ? algorithm.long(values[2 * i], values[2 * i + 1], hashes[i])
          : algorithm.int(values[i], hashes[i]);
    }
  } else {
    const hashValue = valueHasher(algorithm, type);
    valuesOf(rows, type).forEach((value, i) => (hashes[i] = hashValue(value, hashes[i])));
  }
}

function defineHash<Hash>(
  name: string,
  returns: DataType,
  algorithm: HashAlgorithm<Hash>,
  seeds: (length: number) => FixedArray & Record<number, Hash>,
): void {
  defineScalar({
    name,
    parameters: ['any'],
    rest: 'any',
    check(call) {
      for (const kind of ['map', 'variant']) {
        if (!call.types.some((type) => containsType(type, (inner) => inner.kind === kind))) continue;
        throw mismatch(
          call,
          `HASH_${kind.toUpperCase()}_TYPE`,
          `a ${kind} cannot be hashed, as equal ones may be stored differently`,
        );
      }
    },
    returns,
    nullable: false,
    vector:
      ({ types }) =>
      (args, length) => {
        const hashes = seeds(length);
        args.forEach((arg, i) => mixColumn(algorithm, hashes, arg, types[i]));
        return fixedVector<FixedArray>(hashes);
      },
  });
}

defineHash('hash', INT, MURMUR3, (length) => allocate(Int32Array, length).fill(HASH_SEED));
/**
 * A 32-bit Murmur3 hash of the values, the same as Spark's.
 * @example hash(lit('ABC')) // -757602832
 */
export const hash = (...cols: ColumnOrName[]): Column<number> => invoke('hash', ...cols);

defineHash('xxhash64', BIGINT, XXH64, (length) => allocate(BigInt64Array, length).fill(BigInt(HASH_SEED)));
/**
 * A 64-bit xxHash of the values, the same as Spark's.
 * @example xxhash64(lit('ABC')) // 4105715581806190027n
 */
export const xxhash64 = (...cols: ColumnOrName[]): Column<number | bigint> => invoke('xxhash64', ...cols);
