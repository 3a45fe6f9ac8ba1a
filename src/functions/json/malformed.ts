import { runtimeError, type SparkError } from '../../errors/errors.js';
import { sourceAt } from '../../formats/json/numbers.js';
import type { JsonText } from '../../formats/json/scan.js';

const LONGEST_QUOTE = 200;

export function malformedJson(text: JsonText, start: number, end: number, problem: string): SparkError {
  const quote = sourceAt(text, start, Math.min(end, start + LONGEST_QUOTE)) + (end - start > LONGEST_QUOTE ? '…' : '');
  return runtimeError('MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', `'${quote}' ${problem}`);
}
