import type { Work } from '../engine/profile.js';
import type { Attribute, Bound } from '../plan/bound.js';
import {
  type Assignment,
  generatedBy,
  inputRelationsOf,
  type Measure,
  type Relation,
  type Scan,
  type SortKey,
} from '../plan/relation.js';
import { fieldUsage, type Usage } from '../plan/source.js';
import { type DataType, itemType } from '../types/data-type.js';

const MOST_ITEMS = 25;

export const listed = (items: readonly string[], most = MOST_ITEMS): string =>
  [...items.slice(0, most), ...(items.length > most ? [`… ${items.length - most} more`] : [])].join(', ');
const names = (attributes: readonly Attribute[]): string => listed(attributes.map(({ name }) => name));
const labels = (values: readonly Bound[]): string => listed(values.map(({ label }) => label));
function assigned({ attribute: { name }, value: { label } }: Assignment): string {
  const alias = ` AS ${name}`;
  return label === name || label.endsWith(alias) ? label : label + alias;
}
const measured = (measures: readonly Measure[]): string =>
  listed(measures.map(({ call, filter }) => `${call.label}${filter ? ` where ${filter.label}` : ''}`));
const sorted = (keys: readonly SortKey[]): string =>
  listed(keys.map(({ value, descending }) => `${value.label}${descending ? ' DESC' : ''}`));

const topText = (top?: number): string => (top === undefined ? '' : ` (top ${top})`);

/** The paths of the fields that are read: `items.qty`. */
function usedPaths(path: string, type: DataType, usage: Usage): string[] {
  if (typeof usage === 'boolean') return usage ? [path] : [];
  if (type.kind === 'array' || type.kind === 'map') return usedPaths(path, itemType(type), usage);
  const paths =
    type.kind === 'struct'
      ? type.fields.flatMap((field, i) => usedPaths(`${path}.${field.name}`, field.type, fieldUsage(usage, i)))
      : [];
  return paths.length > 0 ? paths : [`${path} (shape)`];
}

function scanText({ source, request }: Scan): string {
  const paths = source.fields.flatMap(({ name, type }, i) => usedPaths(name, type, request.usage[i]));
  const filters = request.filters.map(({ column, operator, values }) =>
    `${source.fields[column].name} ${operator} ${values.map(String).join(', ')}`.trim(),
  );
  return `Scan ${source.description} [${listed(paths)}]${filters.length > 0 ? ` skipping by ${listed(filters)}` : ''}`;
}

function nodeText(node: Relation): string {
  switch (node.kind) {
    case 'scan':
      return scanText(node);
    case 'compute':
      return `Compute ${listed(node.assignments.map(assigned))}`;
    case 'filter':
      return `Filter ${node.condition.label}`;
    case 'generate':
      return `Generate ${node.outer ? 'outer ' : ''}${node.call.label} AS ${names(generatedBy(node))}`;
    case 'aggregate':
      return `Aggregate [${measured(node.measures)}] by [${listed(node.keys.map(assigned))}]`;
    case 'window':
      return `Window [${measured(node.measures)}] by [${labels(node.partitionBy)}] in order of [${sorted(node.orderBy)}]${topText(node.top)}`;
    case 'sort':
      return `Sort ${sorted(node.keys)}${topText(node.top)}`;
    case 'limit':
      return `${node.fromEnd ? 'Tail' : 'Limit'} ${node.count === Infinity ? 'all' : node.count}${node.offset > 0 ? ` after ${node.offset}` : ''}`;
    case 'join':
      return `Join ${node.type}${node.buildsLeft ? ', holding the left,' : ''}${node.conditions.length > 0 ? ` on ${labels(node.conditions)}` : ''}`;
    case 'union':
      return `Union ${names(node.columns)}`;
  }
}

function workText(node: Relation, profile: ReadonlyMap<Relation, Work>): string {
  const own = profile.get(node);
  if (!own) return '  (not run)';
  const inputs = inputRelationsOf(node).map((input) => profile.get(input) ?? { rows: 0, milliseconds: 0 });
  const rowsIn = inputs.length > 0 ? `rows in: ${inputs.map(({ rows }) => rows).join(' + ')}, ` : '';
  const growth = node.kind === 'generate' && inputs[0].rows > 0 ? `, ×${(own.rows / inputs[0].rows).toFixed(1)}` : '';
  return `  (${rowsIn}rows out: ${own.rows}${growth}, ${own.milliseconds.toFixed(1)} ms)`;
}

/** Two digits are as many as a guess is worth. */
function estimateText(rows: number): string {
  const rounded = Math.round(Number(rows.toPrecision(2)));
  return `  ~${rounded < 1e15 ? rounded : rounded.toExponential()} ${rounded === 1 ? 'row' : 'rows'}`;
}

interface Notes {
  /** How many rows each operator was expected to give. */
  readonly estimates?: ReadonlyMap<Relation, number>;
  /** What each operator did. */
  readonly profile?: ReadonlyMap<Relation, Work>;
}

/** A tree of operators, the last to run first. Reused rows have a number, and their plan stands under their first scan. */
export function planText(root: Relation, { estimates, profile }: Notes = {}): string {
  const lines: string[] = [];
  const reused: Relation[] = [];
  const add = (node: Relation, branch: string, indent: string): void => {
    const rows = estimates?.get(node);
    const part = node.kind === 'scan' ? node.source.reused?.relation : undefined;
    const inputs = part && !reused.includes(part) ? [part] : inputRelationsOf(node);
    if (part && inputs.length > 0) reused.push(part);
    const text = part ? nodeText(node).replace(' [', ` #${reused.indexOf(part) + 1} [`) : nodeText(node);
    lines.push(`${branch}${text}${rows ? estimateText(rows) : ''}${profile ? workText(node, profile) : ''}`);
    inputs.forEach((input, i, all) => {
      const isLast = i === all.length - 1;
      add(input, `${indent}${isLast ? '+- ' : ':- '}`, `${indent}${isLast ? '   ' : ':  '}`);
    });
  };
  add(root, '', '');
  return lines.join('\n');
}
