import { mismatch, requireConstant } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';

export function requirePositive(call: Call, index: number): void {
  if (Number(requireConstant(call, index)) > 0) return;
  throw mismatch(call, 'VALUE_OUT_OF_RANGE', `argument ${index + 1} must be above zero`);
}
