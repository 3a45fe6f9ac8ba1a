import { containsType, type DataType, isFloating } from '../../types/data-type.js';
import { flat } from '../../vector/gather.js';
import type { FixedVector, StructVector, Vector } from '../../vector/vector.js';
import { mapElements } from './lists.js';

/** The vector with 0.0 in place of each -0.0, at any depth, as Spark stores the members of a set. */
export function withOneZero(vector: Vector, type: DataType): Vector {
  if (!containsType(type, isFloating)) return vector;
  if (type.kind === 'array') return mapElements(vector, (elements) => withOneZero(elements, type.element));
  if (type.kind === 'struct') {
    const structs = flat<StructVector>(vector);
    return { ...structs, children: structs.children.map((child, i) => withOneZero(child, type.fields[i].type)) };
  }
  const numbers = flat<FixedVector<Float64Array>>(vector);
  const values = numbers.values.slice();
  for (let i = 0; i < values.length; i++) values[i] += 0;
  return { ...numbers, values };
}
