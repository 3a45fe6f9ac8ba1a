import { analysisError } from '../../errors/errors.js';
import type { Call } from '../../expressions/definition.js';

/** Whether a call passes over nulls: by IGNORE NULLS, or else by the flag that it may have at `index`. */
export function skipsNulls(call: Call, index: number): boolean {
  const flag = index < call.args.length ? call.constant(index) : false;
  if (typeof flag === 'boolean') return call.modifiers.ignoreNulls ?? flag;
  throw analysisError('_LEGACY_ERROR_TEMP_1210', `Argument ${index + 1} of ${call.name} must be true or false.`);
}
