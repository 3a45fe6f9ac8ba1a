// The state is a double for each group.
import { Exact, Form, Mode, Region } from './layout.js';
import { groupOf, isNull } from './rows.js';

export function countRows(count: i32, mode: i32): i32 {
  if ((mode & Mode.isAlone) !== 0) {
    let present = 0;
    for (let row = 0; row < count; row++) present += i32(!isNull(row, mode));
    store<f64>(Region.state, load<f64>(Region.state) + f64(present));
  } else if ((mode & Mode.hasNulls) !== 0) {
    for (let row = 0; row < count; row++) addTo(groupOf(row) << 3, f64(load<u8>(row, Region.valid)));
  } else for (let row = 0; row < count; row++) addTo(groupOf(row) << 3, 1);
  return count;
}

// @inline
function addTo(at: i32, value: f64): void {
  store<f64>(at, load<f64>(at, Region.state) + value, Region.state);
}

/** Adding zero turns a negative zero, which as a total means that there is none, into a plain one. */
export function addDoubles(count: i32, mode: i32): i32 {
  if ((mode & Mode.isAlone) !== 0) {
    let total = load<f64>(Region.state);
    for (let row = 0; row < count; row++) if (!isNull(row, mode)) total += load<f64>(row << 3, Region.values) + 0;
    store<f64>(Region.state, total);
  } else {
    for (let row = 0; row < count; row++)
      if (!isNull(row, mode)) addTo(groupOf(row) << 3, load<f64>(row << 3, Region.values) + 0);
  }
  return count;
}

/** A value that was rounded on its way to a double is above 2⁵³, so it takes any total past the limit too. */
// @inline
function addWhole(count: i32, mode: i32, form: i32, isAlone: bool): i32 {
  let alone = load<f64>(Region.state);
  let row = 0;
  for (; row < count; row++) {
    if (isNull(row, mode)) continue;
    let value: f64;
    if (form === Form.ints) value = f64(load<i32>(row << 2, Region.values));
    else if (form === Form.longs) value = f64(load<i64>(row << 3, Region.values));
    else if (form === Form.doubles) value = load<f64>(row << 3, Region.values);
    else {
      const low = load<i64>(row << 4, Region.values);
      if (load<i64>(row << 4, Region.values + 8) !== low >> 63) break;
      value = f64(low);
    }
    const at = isAlone ? 0 : groupOf(row) << 3;
    const total = (isAlone ? alone : load<f64>(at, Region.state)) + value;
    if (abs(total) >= f64(i64(1) << Exact.bits)) break;
    if (isAlone) alone = total;
    else store<f64>(at, total, Region.state);
  }
  if (isAlone) store<f64>(Region.state, alone);
  return row;
}

// @inline
function addInForm(count: i32, mode: i32, form: i32): i32 {
  if ((mode & Mode.isAlone) !== 0) return addWhole(count, mode, form, true);
  return (mode & Mode.hasNulls) === 0 ? addWhole(count, 0, form, false) : addWhole(count, Mode.hasNulls, form, false);
}

export function addExactly(count: i32, mode: i32, form: i32): i32 {
  if (form === Form.ints) return addInForm(count, mode, Form.ints);
  if (form === Form.longs) return addInForm(count, mode, Form.longs);
  return form === Form.wide ? addInForm(count, mode, Form.wide) : addInForm(count, mode, Form.doubles);
}
