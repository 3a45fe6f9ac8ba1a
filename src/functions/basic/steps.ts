import { runtimeError } from '../../errors/errors.js';
import { DOUBLE, INT, STRING } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { firstType } from '../../expressions/checks.js';
import { defineScalar } from '../../expressions/registry.js';

// A value on its way into a column that is NOT NULL, and that column's name.
defineScalar({
  name: '__not_null',
  parameters: ['any', STRING],
  returns: firstType,
  nullable: false,
  acceptsNulls: true,
  value(value: Value, column: string): Value {
    if (value === null) throw runtimeError('NOT_NULL_ASSERT_VIOLATION', `The column \`${column}\` cannot hold null.`);
    return value;
  },
});

// How many times a sample with replacement takes a row, from a uniform draw and the mean.
defineScalar({
  name: '__poisson',
  parameters: [DOUBLE, DOUBLE],
  returns: INT,
  value(draw: number, mean: number): number {
    let count = 0;
    // In logarithms, since a large mean makes the first terms too small for a double.
    for (let logChance = -mean, total = Math.exp(logChance); total < draw && (count < mean || logChance > -50);) {
      logChance += Math.log(mean / ++count);
      total += Math.exp(logChance);
    }
    return count;
  },
});
