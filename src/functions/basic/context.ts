import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { analysisError } from '../../errors/errors.js';
import { BIGINT, STRING, TINYINT } from '../../types/data-type.js';
import { defineScalar } from '../../expressions/registry.js';

/** The analyzer answers these calls from the grouping sets, so none should be left to run. */
function withoutGroupingSets(): never {
  throw analysisError(
    'UNSUPPORTED_GROUPING_EXPRESSION',
    'grouping and grouping_id need GROUPING SETS, ROLLUP or CUBE.',
  );
}

defineScalar({
  name: 'grouping',
  parameters: ['any'],
  returns: TINYINT,
  nullable: false,
  prepare: withoutGroupingSets,
});
/**
 * In a rollup or a cube, 1 where the row sums over this key and 0 where it is grouped by it.
 * @example spark.range(1).rollup('id').agg(grouping('id')) // [[0, 0], [null, 1]]
 */
export const grouping = (col: ColumnOrName): Column<number> => invoke('grouping', col);

defineScalar({
  name: 'grouping_id',
  parameters: [],
  rest: 'any',
  returns: BIGINT,
  nullable: false,
  prepare: withoutGroupingSets,
});
/**
 * The {@link grouping} of all keys as the bits of one number, the first key's the highest.
 * @example spark.range(1).rollup('id').agg(grouping_id()) // [[0, 0], [null, 1]]
 */
export const grouping_id = (...cols: ColumnOrName[]): Column<number | bigint> => invoke('grouping_id', ...cols);

// Over a scan of files, the optimizer replaces the call with a column of that scan.
defineScalar({ name: 'input_file_name', parameters: [], returns: STRING, volatile: true, value: () => '' });
/**
 * The URI of the file that the row was read from, or empty text if there is none.
 * @example input_file_name() // ''
 */
export const input_file_name = (): Column<string> => invoke('input_file_name');
