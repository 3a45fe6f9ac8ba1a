// The state is the best value of each group, as `NumberLeaders` and `LongLeaders` keep it, and at `seen` a flag for
// each. While leaders change often no branch depends on them: a wrong guess would wait for a trip to memory, and
// hold up those of the next rows.
import { Form, Mode, Region } from './layout.js';
import { groupOf, isNull } from './rows.js';

/** The low word of a long is kept with its top bit flipped. */
const LOW_FLIP: i64 = 0x80000000;

// @inline
function seek(count: i32, mode: i32, form: i32, seen: i32, isLeast: bool): void {
  const groupBits = (mode & Mode.isAlone) !== 0 ? 0 : -1;
  for (let row = 0; row < count; row++) {
    if (isNull(row, mode)) continue;
    const group = groupOf(row) & groupBits;
    const best = load<i64>(group << 3, Region.state);
    let value: i64;
    let wins: i32;
    if (form === Form.longs) {
      value = load<i64>(row << 3, Region.values) ^ (isLeast ? -1 : 0);
      wins = i32(value >= (best ^ LOW_FLIP));
      value ^= LOW_FLIP;
    } else {
      const given = form === Form.ints ? f64(load<i32>(row << 2, Region.values)) : load<f64>(row << 3, Region.values);
      const number = isLeast ? -given : given;
      const leader = reinterpret<f64>(best);
      value = reinterpret<i64>(number);
      // An empty group holds NaN, which is otherwise the greatest number.
      if (form === Form.ints) wins = i32(!(number <= leader));
      else if (isLeast) wins = i32(number > leader) | i32(leader !== leader);
      else wins = i32(number > leader) | i32(number !== number) | (load<u8>(seen + group) ^ 1);
    }
    if ((mode & Mode.isMature) !== 0) if (wins === 0) continue;
    store<i64>(group << 3, best ^ ((best ^ value) & -i64(wins)), Region.state);
    store<u8>(seen + group, 1);
  }
}

// @inline
function seekInForm(count: i32, mode: i32, form: i32, seen: i32, isLeast: bool): i32 {
  if (form === Form.ints) seek(count, mode, Form.ints, seen, isLeast);
  else if (form === Form.longs) seek(count, mode, Form.longs, seen, isLeast);
  else seek(count, mode, Form.doubles, seen, isLeast);
  return count;
}

export function seekLeast(count: i32, mode: i32, form: i32, seen: i32): i32 {
  return seekInForm(count, mode, form, seen, true);
}

export function seekGreatest(count: i32, mode: i32, form: i32, seen: i32): i32 {
  return seekInForm(count, mode, form, seen, false);
}
