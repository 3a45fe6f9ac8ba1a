import { type Attribute, type Bound, newAttribute, referenceTo } from '../plan/bound.js';
import { replaceIn, someNode } from '../plan/bound-tree.js';
import { expressionsOf, mapExpressions, mapInputs, type Relation } from '../plan/relation.js';
import { STRING } from '../types/data-type.js';

export const isFileName = (node: Bound): boolean => node.kind === 'call' && node.function === 'input_file_name';

/** The relation with the file of each row in `column`, or `undefined` if its rows do not each come from a file. */
function withFileColumn(node: Relation, column: Attribute): Relation | undefined {
  if (node.kind === 'aggregate') return undefined;
  if (node.kind === 'scan') {
    if (!node.source.files) return undefined;
    if (!node.request.fileColumn)
      return { ...node, columns: [...node.columns, column], request: { ...node.request, fileColumn: true } };
    return {
      kind: 'compute',
      input: node,
      assignments: [{ attribute: column, value: referenceTo(node.columns[node.columns.length - 1]) }],
    };
  }
  if (node.kind === 'union') {
    const branches = node.branches.map(({ input, ids }) => ({
      input: withFileColumn(input, column) as Relation,
      ids: [...ids, column.id],
    }));
    return branches.every(({ input }) => input) ? { ...node, columns: [...node.columns, column], branches } : undefined;
  }
  const input = withFileColumn(node.input, column);
  return input && { ...node, input };
}

/** Makes `input_file_name()` a column of the scan beneath. Where there is none, the function gives empty text. */
export function readFileNames(relation: Relation): Relation {
  const node = mapInputs(relation, readFileNames);
  if (!('input' in node) || !expressionsOf(node).some((bound) => someNode(bound, isFileName))) return node;
  const column = newAttribute({ name: 'input_file_name()', type: STRING, nullable: false });
  const input = withFileColumn(node.input, column);
  return input
    ? mapExpressions({ ...node, input }, (bound) =>
        replaceIn(bound, (part) => (isFileName(part) ? referenceTo(column) : undefined)),
      )
    : node;
}
