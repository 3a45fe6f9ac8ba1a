// Seeded columns of each kind of type, and a scratch that shows who kept a part of it.
import { vectorOf } from '../../src/vector/build.js';
import { take } from '../../src/vector/gather.js';
import { allocate } from '../../src/vector/allocate.js';
import { allocatingIn, Scratch } from '../../src/vector/scratch.js';
import { slice } from '../../src/vector/slice.js';
import { selectionOf } from '../../src/vector/vector.js';

export const ORDERED = `void; boolean; tinyint; smallint; int; bigint; float; double; string; binary; date; timestamp;
  timestamp_ntz; decimal(9,2); decimal(18,0); decimal(38,5); interval year to month; interval day to second; array<int>;
  array<array<string>>; struct<a:double,b:string>; array<struct<a:bigint,b:array<boolean>>>`.split(/;\s+/);
export const UNORDERED = ['interval', 'map<string,int>'];

export function valueOf(type, random) {
  const { below, chance, pick } = random;
  if (type.kind === 'void' || chance(0.1)) return null;
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  const signed = (bits) =>
    pick([below(5) - 2, below(2 ** bits) - 2 ** (bits - 1), -(2 ** (bits - 1)), 2 ** (bits - 1) - 1]);
  const long = () => BigInt.asIntN(64, (BigInt(signed(32)) << 32n) + BigInt(signed(32)));
  const double = () => pick([0, -0, NaN, Infinity, -Infinity, 5e-324, signed(32) / 7, signed(8)]);
  const makers = {
    boolean: () => chance(0.5),
    tinyint: () => signed(8),
    smallint: () => signed(16),
    int: () => signed(32),
    date: () => signed(20),
    yearMonth: () => signed(32),
    float: () => Math.fround(double()),
    double,
    decimal: () => (long() * pick([1n, 2n ** 62n])) % 10n ** BigInt(type.precision),
    string: () =>
      pick(['', 'a long shared beginning ']) + some(5, () => pick(['a', 'b', '\0', 'é', '\uffee', '😀'])).join(''),
    binary: () => Uint8Array.from(some(10, () => pick([0, 1, 255]))),
    calendarInterval: () => ({ months: below(3), days: below(3), micros: BigInt(below(3)) }),
    array: () => some(3, () => valueOf(type.element, random)),
    map: () => some(2, (_, i) => [`key${i}`, valueOf(type.value, random)]),
    struct: () => type.fields.map((field) => valueOf(field.type, random)),
  };
  return (makers[type.kind] ?? long)();
}

/** Values, and a vector of them that is plain, a slice, or a selection with repeats. */
export function columnOf(type, length, random) {
  const values = Array.from({ length: length + 3 }, () => valueOf(type, random));
  const form = random.pick(['plain', 'slice', 'selection']);
  if (form === 'plain') return { type, values: values.slice(3), vector: vectorOf(type, values.slice(3)) };
  if (form === 'slice') return { type, values: values.slice(3), vector: slice(vectorOf(type, values), 3, length + 3) };
  const rows = Int32Array.from({ length }, () => random.below(values.length));
  return {
    type,
    values: Array.from(rows, (row) => values[row]),
    vector: take(vectorOf(type, values), selectionOf(rows)),
  };
}

/** Runs `work` in a scratch, and then overwrites all that it allocated. */
export function inSpoiledScratch(work) {
  const scratch = Scratch.borrow();
  scratch.reset();
  return allocatingIn(scratch, () => {
    const first = allocate(Uint8Array, 1);
    try {
      return work();
    } finally {
      new Uint8Array(first.buffer).fill(0xa5, first.byteOffset, allocate(Uint8Array, 1).byteOffset);
      scratch.giveBack();
    }
  });
}
