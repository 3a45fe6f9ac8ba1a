import type { Bound } from '../plan/bound.js';
import type { Relation } from '../plan/relation.js';

/** Whether it is certain that no two rows agree in all these values. With none, whether there is at most one row. */
export function isUniqueBy(node: Relation, values: readonly Bound[]): boolean {
  switch (node.kind) {
    case 'aggregate':
      return node.keys.every(({ attribute }) =>
        values.some((value) => value.kind === 'reference' && value.id === attribute.id),
      );
    case 'limit':
      return node.count <= 1 || isUniqueBy(node.input, values);
    case 'compute':
    case 'filter':
    case 'sort':
    case 'window':
      return isUniqueBy(node.input, values);
    case 'join': {
      if (node.type === 'right' || node.type === 'full') return false;
      const repeatsRows = (node.type === 'inner' || node.type === 'left') && !isUniqueBy(node.right, []);
      return !repeatsRows && isUniqueBy(node.input, values);
    }
    default:
      return false;
  }
}
