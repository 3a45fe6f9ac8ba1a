import type { Expression, FrameEdge, WindowDefinition } from '../plan/expression.js';
import { settingsOf } from '../settings/settings.js';
import { typeSql } from '../types/type-names.js';
import { literalLabel } from '../values/literal-text.js';

/** An expression before analysis, for people to read. */
export function expressionText(expression: Expression): string {
  const child = 'child' in expression ? expressionText(expression.child) : '';
  switch (expression.kind) {
    case 'literal':
      return literalLabel(expression.value, expression.type, settingsOf({}));
    case 'typedText':
      return `${typeSql(expression.type)} '${expression.text}'`;
    case 'column':
      return expression.path.join('.');
    case 'star':
      return [...expression.path, '*'].join('.');
    case 'alias':
      return `${child} AS ${expression.names.length > 1 ? `(${expression.names.join(', ')})` : expression.names[0]}`;
    case 'cast':
      return `${expression.isTry ? 'TRY_' : ''}CAST(${child} AS ${typeSql(expression.type)})`;
    case 'call': {
      const args = expression.args.map(expressionText);
      const isInfix = args.length === 2 && /^(\W+|and|or)$/.test(expression.name);
      return isInfix
        ? `(${args.join(` ${expression.name.toUpperCase()} `)})`
        : `${expression.name}(${args.join(', ')})`;
    }
    case 'extract':
      return `${child}[${expressionText(expression.key)}]`;
    case 'updateField':
      return `update_fields(${child}, ${expression.path.join('.')})`;
    case 'lambda':
      return `(${expression.parameters.join(', ')}) -> ${expressionText(expression.body)}`;
    case 'ordering':
      return `${child} ${expression.descending ? 'DESC' : 'ASC'} NULLS ${expression.nullsFirst ? 'FIRST' : 'LAST'}`;
    case 'over':
      return `${child} OVER (…)`;
    case 'subquery':
      return `${expression.form}(subquery)`;
  }
}

const EDGES = {
  unboundedPreceding: 'UNBOUNDED PRECEDING',
  unboundedFollowing: 'UNBOUNDED FOLLOWING',
  currentRow: 'CURRENT ROW',
};

function edgeText(edge: FrameEdge): string {
  if (typeof edge === 'string') return EDGES[edge];
  const [, minus, distance] = /^(-?)(.*)$/s.exec(expressionText(edge.offset)) ?? [];
  return `${distance} ${Boolean(minus) === edge.preceding ? 'FOLLOWING' : 'PRECEDING'}`;
}

export function windowText({ partitionBy, orderBy, frame }: WindowDefinition): string {
  const clause = (words: string, keys: readonly Expression[]): string | false =>
    keys.length > 0 && `${words} ${keys.map(expressionText).join(', ')}`;
  const between = frame && `${frame.unit.toUpperCase()} BETWEEN ${edgeText(frame.start)} AND ${edgeText(frame.end)}`;
  return [clause('PARTITION BY', partitionBy), clause('ORDER BY', orderBy), between].filter(Boolean).join(' ');
}
