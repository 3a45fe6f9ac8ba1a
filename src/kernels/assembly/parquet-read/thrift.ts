// Thrift's compact protocol, for the numbers in a footer or a page's header. Any fault ends the reading.

export const enum Wire {
  yes = 1,
  no,
  i8,
  i16,
  i32,
  i64,
  double,
  bytes,
  list,
  struct = 12,
}

const MOST_DEPTH = 16;
/** Sums of two such numbers do not overflow. */
const MOST_NUMBER = 1 << 29;
const NUMBERS = i32(memory.data(4 * 16, 16));

export let at = 0;
let end = 0;
/** Of the latest field. */
let wire = 0;

export function startThrift(start: i32, limit: i32): void {
  at = start;
  end = limit;
}

export function isSound(): bool {
  return at <= end;
}

export function expect(holds: bool): void {
  if (!holds) end = 0;
}

// @inline
function byte(): i32 {
  if (at < end) return load<u8>(at++);
  end = 0;
  return 0;
}

function unsignedLong(): u64 {
  let value: u64 = 0;
  for (let shift: u64 = 0, next = 128; next >= 128; shift += 7) {
    next = byte();
    expect(shift < 70);
    value |= u64(next & 127) << min<u64>(shift, 56);
  }
  return value;
}

/** One that is too large is given as the most. */
function unsigned(): i32 {
  return i32(min<u64>(unsignedLong(), 2 * MOST_NUMBER));
}

/** The number of the field after `last`, or 0 at the end of its struct. */
export function nextField(last: i32): i32 {
  const header = byte();
  expect(header === 0 || header >= 16);
  wire = header & 15;
  return header >= 16 ? last + (header >> 4) : 0;
}

export function expectWire(expected: i32): void {
  expect(wire === expected);
}

/** The value of a field that is a size or a count. */
export function numberOf(expected: i32): i32 {
  const folded = unsigned();
  expect(wire === expected && (folded & 1) === 0 && folded < 2 * MOST_NUMBER);
  return folded >> 1;
}

/** The value of a field, of any size that a double holds exactly. */
export function signedOf(expected: i32): f64 {
  const folded = unsignedLong();
  expect(wire === expected && folded >> 53 === 0);
  return f64(i64(folded >> 1) ^ -i64(folded & 1));
}

export function flagOf(): i32 {
  expect(wire === Wire.yes || wire === Wire.no);
  return i32(wire === Wire.yes);
}

/** Passes over a field of bytes, and gives their length. */
export function passBytes(): i32 {
  const size = unsigned();
  expect(wire === Wire.bytes && size <= end - at);
  if (isSound()) at += size;
  return size;
}

/** Starts on the items of a list, and gives how many there are. */
function startList(): i32 {
  const header = byte();
  wire = header & 15;
  return header >> 4 === 15 ? unsigned() : header >> 4;
}

/** The length of a field that is a list of `items`. */
export function lengthOf(items: i32): i32 {
  expectWire(Wire.list);
  const length = startList();
  expect(length === 0 || wire === items);
  return length;
}

function passValue(kind: i32, depth: i32): void {
  if (kind >= Wire.i16 && kind <= Wire.i64) unsigned();
  else if (kind === Wire.bytes || kind === Wire.i8) {
    const size = kind === Wire.i8 ? 1 : unsigned();
    expect(size <= end - at);
    if (isSound()) at += size;
  } else if (kind === Wire.struct && depth < MOST_DEPTH) {
    // A field that lies far after the one before states its number.
    for (let header = byte(); header !== 0; header = byte()) {
      if (header < 16) unsigned();
      passValue(header & 15, depth + 1);
    }
  } else if (kind === Wire.list && depth < MOST_DEPTH) {
    let left = startList();
    for (const item = max(wire, Wire.i8); left > 0 && isSound(); left--) passValue(item, depth + 1);
  } else expect(kind === Wire.yes || kind === Wire.no);
}

export function passField(): void {
  passValue(wire, 0);
}

/** Reads a struct. Each hex digit of `wires`, from the lowest, is the wire of a field that is wanted, or else 0. */
export function readNumbers(wires: u64): void {
  expectWire(Wire.struct);
  for (let i = 0; i < 64; i += 16) v128.store(NUMBERS + i, i32x4.splat(-1));
  for (let id = nextField(0); id > 0; id = nextField(id)) {
    const expected = id < 16 ? i32(wires >> u64(4 * id)) & 15 : 0;
    if (expected === 0) passField();
    else if (expected === Wire.list) {
      for (let left = lengthOf(Wire.i32); left > 0 && isSound(); left--) unsigned();
    } else store<i32>(NUMBERS + 4 * id, expected === Wire.yes ? flagOf() : numberOf(expected));
  }
}

/** A field of the struct that was last read, or -1 if it had none. */
// @inline
export function field(id: i32): i32 {
  return load<i32>(NUMBERS + 4 * id);
}
