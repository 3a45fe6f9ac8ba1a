// Random values, and Arrow layouts of them that are valid but as unhelpful as the format allows.
// A shape has an Arrow `type`, `make()` for a value, `filler()` for one that no row refers to, and `buffers(values)`.
// Arrays are arrays, structs are arrays of their fields, and maps are arrays of pairs.
import * as arrow from 'apache-arrow';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const fieldOf = (name, { type }, nullable = true) => new arrow.Field(name, type, nullable);

function offsetsOf(lengths, start, isLarge) {
  let end = start;
  const offsets = [start, ...lengths.map((length) => (end += length))];
  return isLarge ? BigInt64Array.from(offsets, BigInt) : Int32Array.from(offsets);
}

function bitsOf(flags) {
  const bits = new Uint8Array(Math.ceil(flags.length / 8));
  flags.forEach((flag, i) => (bits[i >> 3] |= flag << (i & 7)));
  return bits;
}

export function awkwardArrow({ below, chance, pick }) {
  const orNull = (shape) => (chance(0.2) ? null : shape.make());
  const fillers = (shape, most) => times(below(most + 1), shape.filler);
  const listLength = () => (chance(0.05) ? 20 + below(30) : below(4));

  /** Nulls cover fillers, and the values are a slice of something longer. */
  function encode(shape, values) {
    const before = chance(0.5) ? fillers(shape, 11) : [];
    const all = [...before, ...values, ...fillers(shape, 2)];
    const nulls = all.includes(null) && { nullBitmap: bitsOf(all.map((value) => value !== null)), nullCount: -1 };
    const buffers = shape.buffers(all.map((value) => value ?? shape.filler()));
    const data = arrow.makeData({ type: shape.type, length: all.length, ...nulls, ...buffers });
    return data.slice(before.length, values.length);
  }

  const fixed = (type, make, filler, pack) => ({
    type,
    make,
    filler: () => filler,
    buffers: (values) => ({ data: pack(values) }),
  });

  /** Never zero, while its filler is: dividing by a value that no row refers to is an error. */
  const int = () =>
    fixed(
      new arrow.Int32(),
      () => 1 + below(9),
      0,
      (values) => Int32Array.from(values),
    );
  const long = () =>
    fixed(
      new arrow.Int64(),
      () => (below(9) - 4) * 2 ** 40 + below(3),
      0,
      (values) => BigInt64Array.from(values, BigInt),
    );
  const double = () =>
    fixed(
      new arrow.Float64(),
      () => below(99) / 4,
      NaN,
      (values) => Float64Array.from(values),
    );
  const boolean = () => fixed(new arrow.Bool(), () => chance(0.5), true, bitsOf);

  const text = (isLarge = chance(0.3)) => ({
    type: isLarge ? new arrow.LargeUtf8() : new arrow.Utf8(),
    make: () => pick(['', 'a', 'ab', 'é', '日本語', 'longer than sixteen bytes']) + pick(['', '', '1', '22']),
    filler: () => 'filler',
    buffers: (values) => ({
      data: Buffer.from(`##${values.join('')}`),
      valueOffsets: offsetsOf(
        values.map((value) => Buffer.byteLength(value)),
        2,
        isLarge,
      ),
    }),
  });

  /** Each batch has its own dictionary, with an unused entry and repeated ones. */
  const dictionary = (entry = text(false)) => ({
    ...entry,
    type: new arrow.Dictionary(entry.type, new arrow.Int16()),
    buffers(values) {
      const entries = [entry.filler(), ...new Set(values), ...values.slice(0, 2)];
      return {
        data: Int16Array.from(values, (value) => (chance(0.5) ? entries.indexOf(value) : entries.lastIndexOf(value))),
        dictionary: new arrow.Vector([encode(entry, entries)]),
      };
    },
  });

  const struct = (...members) => ({
    type: new arrow.Struct(members.map((member, i) => fieldOf(`f${i}`, member))),
    make: () => members.map(orNull),
    filler: () => members.map((member) => member.filler()),
    buffers: (values) => ({
      children: members.map((member, i) =>
        encode(
          member,
          values.map((value) => value[i]),
        ),
      ),
    }),
  });

  const listOf = (type, item, make, isLarge) => ({
    type,
    make,
    filler: () => fillers(item, 2),
    buffers(values) {
      const before = fillers(item, 3);
      return {
        valueOffsets: offsetsOf(
          values.map((value) => value.length),
          before.length,
          isLarge,
        ),
        child: encode(item, [...before, ...values.flat(), ...fillers(item, 3)]),
      };
    },
  });

  function list(item, isLarge = chance(0.3)) {
    const type = new (isLarge ? arrow.LargeList : arrow.List)(fieldOf('item', item));
    return listOf(type, item, () => times(listLength(), () => orNull(item)), isLarge);
  }

  function map(value, key = pick([text, dictionary, long])()) {
    const entry = {
      ...struct(key, value),
      type: new arrow.Struct([fieldOf('key', key, false), fieldOf('value', value)]),
    };
    const make = () => [...new Map(times(listLength(), () => [key.make(), orNull(value)]))];
    return listOf(new arrow.Map_(fieldOf('entries', entry, false)), entry, make, false);
  }

  function anyShape(depth) {
    if (!depth || chance(0.5)) return pick([int, long, double, boolean, text, dictionary])();
    const inner = () => anyShape(depth - 1);
    return pick([() => list(inner()), () => map(inner()), () => struct(inner(), inner())])();
  }

  /** Random rows of the given columns, and the same as a table of several batches, some of them empty. */
  function table(columns) {
    const schema = new arrow.Schema(Object.entries(columns).map(([name, shape]) => fieldOf(name, shape)));
    const row = { ...struct(...Object.values(columns)), type: new arrow.Struct(schema.fields) };
    const groups = times(1 + below(4), () => times(chance(0.25) ? 0 : below(25), row.make));
    const batches = groups.map((rows) => new arrow.RecordBatch(schema, encode(row, rows)));
    return { rows: groups.flat(), table: new arrow.Table(schema, batches) };
  }

  return { int, text, dictionary, struct, list, map, anyShape, table };
}
