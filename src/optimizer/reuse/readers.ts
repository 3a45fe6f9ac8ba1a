import { type Attribute, type Bound } from '../../plan/bound.js';
import { conjunctsOf, isVolatile, replaceIn } from '../../plan/bound-tree.js';
import { inputRelationsOf, type Relation } from '../../plan/relation.js';
import type { Source, Usage } from '../../plan/source.js';
import type { Tests } from './either.js';

/** What one scan wants of a source. */
export interface Reader {
  readonly usage: readonly Usage[];
  /** The tests right above it, in the order in which they run. */
  readonly tests: Tests;
  /** Whether a limit may stop it before its last row. */
  readonly stopsEarly: boolean;
}

/** Turns expressions over the columns `from` into ones over those in the same places of `to`. */
export function renaming(from: readonly Attribute[], to: readonly Attribute[]): (bound: Bound) => Bound {
  const ids = new Map(from.map(({ id }, i) => [id, to[i].id]));
  return (bound) =>
    replaceIn(bound, (node) => (node.kind === 'reference' ? { ...node, id: ids.get(node.id) ?? node.id } : undefined));
}

const waitsForAll = ({ kind }: Relation): boolean => kind === 'aggregate' || kind === 'sort' || kind === 'window';

/** Whether its first rows come before it has done most of its work. */
export const streams = (node: Relation): boolean =>
  node.kind === 'scan' || (!waitsForAll(node) && streams(inputRelationsOf(node)[0]));

/** The scans of a source, with their tests written over `columns`. */
export function readersOf(root: Relation, source: Source, columns: readonly Attribute[]): Reader[] {
  const readers: Reader[] = [];
  function visit(node: Relation, tests: Tests, stopsEarly: boolean): void {
    if (node.kind === 'scan' && node.source === source)
      readers.push({ usage: node.request.usage, tests: tests.map(renaming(node.columns, columns)), stopsEarly });
    const passed =
      node.kind === 'filter' && !isVolatile(node.condition) ? [...conjunctsOf(node.condition), ...tests] : [];
    const isCut = node.kind === 'limit' && node.count !== Infinity && !node.fromEnd;
    const isRead = (input: number): boolean => waitsForAll(node) || (node.kind === 'join' && input === 1);
    inputRelationsOf(node).forEach((input, i) => visit(input, passed, isCut || (stopsEarly && !isRead(i))));
  }
  visit(root, [], false);
  return readers;
}
