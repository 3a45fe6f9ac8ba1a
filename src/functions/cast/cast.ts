import { analysisError } from '../../errors/errors.js';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  decimalType,
  DOUBLE,
  FLOAT,
  INT,
  isDatetime,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
} from '../../types/data-type.js';
import { parseSpecialDatetime } from '../../values/datetime-text.js';
import { repeated } from '../../vector/build.js';
import type { Kernel, TypedCall } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { bindCast, castModeOf } from './bind-cast.js';
import { vectorCaster } from '../../expressions/cast/vector-cast.js';

export function castKernel(call: TypedCall, isTry: boolean): Kernel {
  const { type, settings } = call;
  const [from] = call.types;
  const text = from.kind === 'string' && isDatetime(type) ? call.constant(0) : undefined;
  const special = typeof text === 'string' ? parseSpecialDatetime(text, type.kind, settings) : undefined;
  if (special !== undefined) return (_, length) => repeated(type, special, length);
  const cast = vectorCaster(from, type, castModeOf(isTry, settings), settings);
  return ([vector]) => cast(vector);
}

for (const name of ['cast', 'try_cast']) {
  defineScalar({
    name,
    parameters: [],
    rest: 'any',
    // Only `bindCast` and `castTo` make these calls, since the target is a type and not an argument.
    returns(): never {
      throw analysisError('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', `Write it as ${name}(value AS type).`);
    },
    vector: (call) => castKernel(call, name === 'try_cast'),
  });
}

const DECIMAL = decimalType(10, 0);

// `int(x)` is short for `CAST(x AS INT)`.
for (const type of [BOOLEAN, TINYINT, SMALLINT, INT, BIGINT, FLOAT, DOUBLE, DECIMAL, DATE, TIMESTAMP, BINARY, STRING]) {
  defineRewrite({
    name: type.kind,
    parameters: ['any'],
    label: ([operand]) => operand,
    rewrite: ({ args, settings }) => bindCast(args[0], type, false, settings),
  });
}
