import { analysisError, AnalysisException, type SparkError } from '../../errors/errors.js';
import { MAX_DEPTH, tooDeep } from '../../errors/limits.js';
import { bindCast } from '../../functions/cast/bind-cast.js';
import { bindExtract, bindUpdateField } from '../../functions/collection/bind-extract.js';
import { type Bound, constant, referenceTo } from '../../plan/bound.js';
import { call, type ColumnName, type Expression, type TypedText } from '../../plan/expression.js';
import { sameName, type Settings } from '../../settings/settings.js';
import type { DataType } from '../../types/data-type.js';
import { literalLabel, typedLiteral } from '../../values/literal-text.js';
import type { Value } from '../../values/value.js';
import type { OuterNames } from '../enclosing.js';
import { LAMBDA_VARIABLE_LABEL } from './arguments.js';
import { asWritten } from './as-written.js';
import { bindFunctionCall } from './calls.js';
import { findColumn, lookUpIn, pathText, takeFields, unresolvedColumn } from './names.js';
import type { Site } from './site.js';
import { expandStar } from './stars.js';
import { bindAroundSubject } from './subjects.js';
import { bindSubquery } from './subqueries.js';
import { bindOver } from './windows.js';

/** A plan with `Column.outer()` in it has no meaning until it is used as a subquery. */
export class MissingEnclosingQuery extends AnalysisException {}

/** Functions that SQL may write without parentheses, where no column has the name. */
const BARE_FUNCTIONS = new Map(
  Object.entries({
    current_date: 'current_date',
    current_timestamp: 'current_timestamp',
    current_user: 'current_user',
    user: 'current_user',
    session_user: 'current_user',
    grouping__id: 'grouping_id',
  }),
);

const lookUpHere = (name: ColumnName, site: Site): Bound | undefined =>
  site.lookUp ? site.lookUp(name, site) : lookUpIn(name, site.scope, site.context);

/** What a subquery at this site sees of it. */
export const outerNamesAt = (site: Site): OuterNames => ({
  column: (name) => lookUpHere(name, site),
  star: (star) => expandStar(star, site.scope, site.context),
  label(name: ColumnName): string {
    const match = findColumn(name, site.scope, site.context);
    return match
      ? [`outer(${[...match.column.qualifier, match.spelling].join('.')})`, ...match.fields].join('.')
      : `outer(${name.path.join('.')})`;
  },
});

function bindName(name: ColumnName, site: Site): Bound {
  const { settings, enclosing } = site.context;
  const [first, ...fields] = name.path;
  const variable = name.origin
    ? undefined
    : site.variables?.find((parameter) => sameName(parameter.name, first, settings));
  if (variable) return takeFields({ ...referenceTo(variable), label: LAMBDA_VARIABLE_LABEL }, fields, settings);
  if (name.outer && !enclosing && site.clause !== 'LATERAL') {
    throw new MissingEnclosingQuery(
      'UNRESOLVED_COLUMN.WITHOUT_SUGGESTION',
      `${pathText(name.path)} is marked as outer, but this DataFrame is not used as a subquery.`,
    );
  }
  const found = lookUpHere(name, site) ?? enclosing?.column(name);
  if (found) return found;
  const bare = fields.length === 0 && BARE_FUNCTIONS.get(first.toLowerCase());
  if (bare) return { ...bind(call(bare), site), name: bare === 'grouping_id' ? first : undefined };
  throw unresolvedColumn(name, site.scope);
}

const bindLiteral = (value: Value, type: DataType, settings: Settings): Bound =>
  constant(value, type, literalLabel(value, type, settings));

const bindTypedText = ({ text, type }: TypedText, settings: Settings): Bound =>
  bindLiteral(typedLiteral(text, type, settings), type, settings);

const misplaced = (condition: string, what: string, site: Site): SparkError =>
  analysisError(condition, `${what} cannot stand here in ${site.clause}.`);

function bindNode(expression: Expression, site: Site): Bound {
  const { settings } = site.context;
  switch (expression.kind) {
    case 'literal':
      return bindLiteral(expression.value, expression.type, settings);
    case 'typedText':
      return bindTypedText(expression, settings);
    case 'column':
      return bindName(expression, site);
    case 'call':
      if (expression.subject) return bindAroundSubject(expression, expression.subject, site, bind);
      return bindFunctionCall(expression, site, bind);
    case 'cast':
      return asWritten(expression, () =>
        bindCast(bind(expression.child, site), expression.type, expression.isTry, settings),
      );
    case 'extract':
      return asWritten(expression, () =>
        bindExtract(bind(expression.child, site), bind(expression.key, site), settings),
      );
    case 'updateField':
      return bindUpdateField(
        bind(expression.child, site),
        expression.path,
        expression.value && bind(expression.value, site),
        settings,
      );
    case 'over':
      return bindOver(expression, site, bind);
    case 'subquery':
      return bindSubquery(expression, site, outerNamesAt(site), bind);
    case 'alias': {
      const child = bind(expression.child, site);
      const [name, more] = expression.names;
      if (more !== undefined)
        throw analysisError(
          'MULTI_ALIAS_WITHOUT_GENERATOR',
          `Only a generator takes several names, and ${child.label} is not one.`,
        );
      return { ...child, name, label: `${child.label} AS ${name}`, metadata: expression.metadata ?? child.metadata };
    }
    case 'star':
      throw misplaced('INVALID_USAGE_OF_STAR_OR_REGEX', 'A star', site);
    case 'lambda':
      throw misplaced('INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION', 'A lambda', site);
    case 'ordering':
      throw misplaced('UNSUPPORTED_EXPR_FOR_OPERATOR', 'A sort direction', site);
  }
}

let depth = 0;

/** Looks up an expression's names and settles its types. */
export function bind(expression: Expression, site: Site): Bound {
  if (depth >= MAX_DEPTH) throw tooDeep('An expression', MAX_DEPTH, 'Select a part of it as a column first.');
  depth++;
  try {
    const bound = bindNode(expression, site);
    return expression === site.subject?.expression ? site.subject.use(bound) : bound;
  } finally {
    depth--;
  }
}
