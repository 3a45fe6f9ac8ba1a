// Rounding, as `functions/maths/round.ts` defines it.
import { powerOfTen } from '../text/numbers.js';
import { Rounding } from './layout.js';
import { decline, eachValue, first, given, longOf, second } from './rows.js';

/** Drops up to 18 digits of a decimal. */
export function roundDecimal(dropped: i32, rounding: Rounding): i32 {
  given(dropped, rounding);
  return eachValue((): i64 => {
    const value = longOf(0);
    const size = u64(abs(value));
    const unit = powerOfTen(first);
    // What is added to the size so that cutting it off rounds it.
    let bias: u64 = 0;
    if (second === Rounding.halfUp) bias = unit >> 1;
    else if (second === Rounding.halfEven) bias = (unit >> 1) - 1 + ((size / unit) & 1);
    else if (second === (value < 0 ? Rounding.floor : Rounding.ceiling)) bias = unit - 1;
    const biased = size + bias;
    const kept = i64(biased >> 32 === 0 && first < 10 ? u64(u32(biased) / u32(unit)) : biased / unit);
    return value < 0 ? -kept : kept;
  });
}

/**
 * A double is rounded as it prints. That is plain to see unless it lies near a tie, and then it prints as the tie just
 * if it is the double nearest to that.
 */
export function roundDouble(digits: i32, rounding: Rounding): i32 {
  given(digits, rounding);
  return eachValue((): i64 => {
    const value = reinterpret<f64>(longOf(0));
    const unit = f64(powerOfTen(first));
    const size = abs(value);
    if (!(size * unit < 1e12)) return decline();
    const below = floor(size * unit);
    const tie = (below + 0.5) / unit;
    const goesUp = size === tie ? second === Rounding.halfUp || (i64(below) & 1) !== 0 : size > tie;
    // Adding zero takes the sign off a zero.
    return reinterpret<i64>(copysign((below + f64(goesUp)) / unit, value) + 0.0);
  });
}
