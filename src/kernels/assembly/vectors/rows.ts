// @inline
export function intAt(array: i32, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

// @inline
export function setInt(array: i32, index: i32, value: i32): void {
  store<i32>(array + (index << 2), value);
}

// An index of -1 reads what lies before the values, which the loops then leave aside.

export function gatherInts(result: i32, values: i32, indices: i32, count: i32, missing: i32): void {
  for (let i = 0; i < count; i++) {
    const row = intAt(indices, i);
    setInt(result, i, select(missing, intAt(values, row), row < 0));
  }
}

export function gatherLongs(result: i32, values: i32, indices: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    const row = intAt(indices, i);
    store<i64>(result + (i << 3), load<i64>(values + (row << 3)) & ~i64(row >> 31));
  }
}

export function gatherWides(result: i32, values: i32, indices: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    const row = intAt(indices, i);
    v128.store(result + (i << 4), v128.andnot(v128.load(values + (row << 4)), i32x4.splat(row >> 31)));
  }
}

export function gatherFlags(result: i32, flags: i32, indices: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    const row = intAt(indices, i);
    store<u8>(result + i, load<u8>(flags + row) & ~(row >> 31));
  }
}

export function findParents(parents: i32, offsets: i32, rows: i32, row: i32, start: i32, end: i32): void {
  store<i32>(parents, row - 1);
  for (; row < rows; row++) {
    const offset = intAt(offsets, row);
    if (offset >= end) break;
    setInt(parents, offset - start, row);
  }
  // Parents only rise, so each is the greatest so far. Zeros come in from below as the lanes move up.
  const zeros = i32x4.splat(0);
  let before = zeros;
  let at = parents;
  const last = parents + ((end - start) << 2);
  for (; at + 16 <= last; at += 16) {
    let block = v128.load(at);
    block = i32x4.max_s(block, v128.shuffle<i32>(zeros, block, 3, 4, 5, 6));
    block = i32x4.max_s(i32x4.max_s(block, v128.shuffle<i32>(zeros, block, 2, 3, 4, 5)), before);
    v128.store(at, block);
    before = v128.shuffle<i32>(block, block, 3, 3, 3, 3);
  }
  for (let parent = i32x4.extract_lane(before, 0); at < last; at += 4)
    store<i32>(at, (parent = max(parent, load<i32>(at))));
}

export function findRuns(heads: i32, members: i32, indices: i32, count: i32): i32 {
  let run = -1;
  for (let i = 0, previous = -2; i < count; i++) {
    const row = intAt(indices, i);
    run += i32(row !== previous);
    setInt(heads, run, (previous = row));
    setInt(members, i, run);
  }
  return run + 1;
}

export function longestRange(offsets: i32, count: i32): i32 {
  let longest = 0;
  for (let i = 0; i < count; i++) longest = max(longest, intAt(offsets, i + 1) - intAt(offsets, i));
  return longest;
}

export function chosenBytes(offsets: i32, indices: i32, start: i32, end: i32): f64 {
  let bytes: i64 = 0;
  for (let i = start; i < end; i++) {
    const row = intAt(indices, i);
    bytes += (intAt(offsets, row + 1) - intAt(offsets, row)) & ~(row >> 31);
  }
  return f64(bytes);
}
