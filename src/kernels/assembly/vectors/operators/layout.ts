/** A comparison is the set of outcomes that it accepts, so one loop a type serves every operator. */
export const enum Outcome {
  less = 1,
  equal = 2,
  greater = 4,
}

export const enum Operator {
  add,
  subtract,
  multiply,
  divide,
  remainder,
  pmod,
}

/** The values that are compared one at a time. */
export const enum Scalar {
  byte,
  short,
  float,
  wide,
}

/** A table of members holds slots of this many bits at least, and so few of its probes meet a stranger. */
export const enum Members {
  leastBits = 11,
  mix = -0x61c8864f,
}
