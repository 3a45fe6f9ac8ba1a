import { analysisError, type SparkError } from '../../errors/errors.js';
import { suggest } from '../../errors/suggest.js';
import { castTo } from '../../expressions/bind.js';
import { evaluateConstant } from '../../expressions/evaluate.js';
import { findFunction } from '../../expressions/registry.js';
import { isFileFormat } from '../../formats/formats.js';
import { openSource } from '../../sources/open.js';
import { newAttribute } from '../../plan/bound.js';
import { isFoldable } from '../../plan/bound-tree.js';
import { ONE_ROW_SCAN, rowSource } from '../../plan/memory-source.js';
import type { PlanOf } from '../../plan/plan.js';
import { scanOf } from '../../plan/relation.js';
import type { Source } from '../../plan/source.js';
import { field } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { commonType } from '../../types/widening.js';
import type { Context } from '../context.js';
import { bind } from '../expressions/bind.js';
import { pathText } from '../expressions/names.js';
import type { Site } from '../expressions/site.js';
import { EMPTY_SCOPE, type Resolved, resolvedOf } from '../scope.js';
import { asTable } from './columns.js';
import { bindGenerator, isGenerator, withGenerated } from './generators.js';
import { rangeSource } from './range.js';

export const oneRow = (): Resolved => resolvedOf(ONE_ROW_SCAN, []);

export function readSource(source: Source): Resolved {
  const columns = source.fields.map(newAttribute);
  return resolvedOf(scanOf(source, columns), columns);
}

export const tableNotFound = (name: readonly string[], known: readonly string[]): SparkError =>
  analysisError(
    'TABLE_OR_VIEW_NOT_FOUND',
    `There is no table or view ${pathText(name)}.${suggest(name.join('.'), known)}`,
  );

/** A table of WITH, a view, a table, or files as in parquet.`path`. */
export function analyzeTable({ name }: PlanOf<'table'>, { commonTables, environment, settings }: Context): Resolved {
  const common = name.length === 1 && commonTables.get(name[0].toLowerCase());
  const found = common ? asTable(common, name) : environment.table(name);
  if (found) return found;
  const [format, path] = name;
  if (name.length === 2 && isFileFormat(format))
    return readSource(openSource({ format, paths: [path], options: {} }, settings));
  throw tableNotFound(name, [...commonTables.keys(), ...environment.tableNames()]);
}

export function analyzeValues({ rows: written }: PlanOf<'values'>, context: Context): Resolved {
  const { settings } = context;
  const site: Site = { context, scope: EMPTY_SCOPE, clause: 'VALUES' };
  const refuse = (kind: string, problem: string): SparkError =>
    analysisError(`INVALID_INLINE_TABLE.${kind}`, `In VALUES, ${problem}.`);
  const rows = written.map((row) => row.map((cell) => bind(cell, site)));
  const ragged = rows.findIndex((row) => row.length !== rows[0].length);
  if (ragged >= 0)
    throw refuse(
      'NUM_COLUMNS_MISMATCH',
      `row ${ragged + 1} has ${rows[ragged].length} values and the first has ${rows[0].length}`,
    );
  const varying = rows.flat().find((cell) => !isFoldable(cell));
  if (varying) throw refuse('CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE', `${varying.label} is not a constant`);
  const fields = rows[0].map((_, i) => {
    const cells = rows.map((row) => row[i]);
    const type = commonType(
      cells.map((cell) => cell.type),
      settings.ansi,
      false,
    );
    if (type)
      return field(
        `col${i + 1}`,
        type,
        cells.some(({ nullable }) => nullable),
      );
    throw refuse(
      'INCOMPATIBLE_TYPES_IN_INLINE_TABLE',
      `column ${i + 1} mixes ${[...new Set(cells.map((cell) => typeName(cell.type)))].join(' and ')}`,
    );
  });
  return readSource(
    rowSource(
      'values',
      fields,
      rows.map((row) => row.map((cell, i) => evaluateConstant(castTo(cell, fields[i].type), settings))),
    ),
  );
}

export function analyzeTableFunction({ call }: PlanOf<'tableFunction'>, context: Context): Resolved {
  const site: Site = { context, scope: EMPTY_SCOPE, clause: 'FROM' };
  const { name } = call;
  if (name.toLowerCase() === 'range') {
    if (call.argumentNames)
      throw analysisError('NAMED_PARAMETERS_NOT_SUPPORTED', 'range takes its arguments by position only.');
    return readSource(
      rangeSource(
        call.args.map((arg) => bind(arg, site)),
        context.settings,
      ),
    );
  }
  const isKnown = call.definition ?? context.environment.userFunction(name) ?? findFunction(name);
  if (isKnown && !isGenerator(call, context))
    throw analysisError('NOT_A_TABLE_FUNCTION', `\`${name}\` gives a value, not a table. Put it in a SELECT.`);
  if (!isKnown)
    throw analysisError('UNRESOLVABLE_TABLE_VALUED_FUNCTION', `There is no function \`${name}\` that gives a table.`);
  return withGenerated(oneRow(), bindGenerator(call, site), undefined, context.settings);
}
