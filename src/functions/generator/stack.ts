import type { Column, Operand } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { type DataType, field, INT, VOID } from '../../types/data-type.js';
import { typeToJson } from '../../types/type-json.js';
import { typeName } from '../../types/type-names.js';
import { checkedSize, sequenceOf } from '../../vector/allocate.js';
import { interleave } from '../../vector/concat.js';
import { evenOffsets } from '../../vector/nested.js';
import { nullVector } from '../../vector/build.js';
import { listVector, structVector } from '../../vector/vector.js';
import { mismatch, requireConstant, unexpectedType } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { defineGenerator } from '../../expressions/registry.js';

/** Rows beyond the values given hold only nulls, so more than this is surely a mistake. */
const MOST_ROWS = 100_000;

function rowCount(call: Call): number {
  if (call.types[0].kind !== 'int') throw unexpectedType(call, 0, INT);
  const count = requireConstant(call, 0) as number | null;
  if (count !== null && count >= 1 && count <= MOST_ROWS) return count;
  throw mismatch(call, 'VALUE_OUT_OF_RANGE', `the number of rows must be from 1 to ${MOST_ROWS}`);
}

const isIdentical = (a: DataType, b: DataType): boolean =>
  JSON.stringify(typeToJson(a)) === JSON.stringify(typeToJson(b));

/** Each column has the type of its values, which must agree even in where they allow nulls. A bare NULL fits any. */
function columnTypes(call: Call): DataType[] {
  const values = call.types.slice(1);
  const columns = new Array<DataType>(Math.ceil(values.length / rowCount(call))).fill(VOID);
  values.forEach((type, i) => {
    const column = i % columns.length;
    if (columns[column].kind === 'void') columns[column] = type;
    if (type.kind === 'void' || isIdentical(type, columns[column])) return;
    const [expected, given] = [columns[column], type].map(typeName);
    const difference = expected === given ? 'allows nulls in other places' : `is ${given}`;
    const problem = `column ${column} is ${expected}, but argument ${i + 2} ${difference}; cast them to one type`;
    throw mismatch(call, 'STACK_COLUMN_DIFF_TYPES', problem);
  });
  return columns;
}

defineGenerator({
  name: 'stack',
  parameters: ['any', 'any'],
  rest: 'any',
  coerce(call) {
    const columns = columnTypes(call);
    return call.types.map((type, i) => (type.kind === 'void' ? columns[(i - 1) % columns.length] : undefined));
  },
  columns: (call) => columnTypes(call).map((type, i) => field(`col${i}`, type)),
  expand(call) {
    const [rows, types] = [rowCount(call), columnTypes(call)];
    return ([, ...values], length) => {
      const size = checkedSize(rows * length);
      const columns = types.map((type, column) => {
        const missing = nullVector(type, length);
        return interleave(Array.from(sequenceOf(rows), (row) => values[row * types.length + column] ?? missing));
      });
      return listVector(evenOffsets(length, rows), structVector(size, columns));
    };
  },
});
/**
 * Deals the values after the first into as many rows as the first says, filling the last with nulls.
 * @example spark.range(1).select(stack(lit(2), lit(1), lit(2), lit(3))) // [[1, 2], [3, null]]
 */
export const stack = (...cols: Operand[]): Column => invoke('stack', ...cols);
