// Casts between numbers in the kernels of a pipeline. A batch that they decline goes to the loops, or value by value.
import { Operator } from '../../kernels/assembly/vectors/operators/layout.js';
import { type DataType, type DecimalType, isIntegral, isNumeric } from '../../types/data-type.js';
import { asDecimalType } from '../../types/widening.js';
import { allocateToFill, type FixedLayout, fixedLayoutOf } from '../../vector/allocate.js';
import { decimalKernel } from '../../vector/decimal-words.js';
import { flat } from '../../vector/gather.js';
import { mayRunKernels, optionalKernel } from '../../vector/operands.js';
import { type FixedArray, fixedVector, type FixedVector, type Vector } from '../../vector/vector.js';

/** It fills `result`, and tells whether it did every row. */
type Conversion = (result: FixedArray, rows: FixedVector) => boolean;

/** The largest power of ten that a double holds exactly. */
export const MOST_EXACT_SCALE = 22;
/** With the five that follows them, so many digits are told apart by doubles. */
const MOST_SURE_DIGITS = 14;

const widthOf = (type: DataType): number => (fixedLayoutOf(type) as FixedLayout).width;
const scaleOf = (type: DataType): number => (type.kind === 'decimal' ? type.scale : 0);
const unitOf = (zeros: number): number => Number(`1e${zeros}`);

function converting(name: string, ...settings: number[]): Conversion {
  const kernel = optionalKernel(name);
  return (result, { values, valid, length }) => kernel(result, values, valid ?? 0, length, ...settings) === 1;
}

/** As a sum with zero, which has the scale and the precision that are wanted. */
function rescaling(from: DataType, to: DecimalType): Conversion {
  const zeros = to.scale - scaleOf(from);
  const width = Math.max(widthOf(from), 8);
  const widen = width > widthOf(from) && converting('resizeWholes', widthOf(from), width);
  const add = decimalKernel(
    Operator.add,
    [width, 8, widthOf(to)],
    [Math.max(zeros, 0), 0, Math.max(-zeros, 0), to.precision],
  );
  return (result, rows) => {
    const values = widen ? allocateToFill(BigInt64Array, rows.length) : rows.values;
    return (
      (!widen || widen(values, rows)) && add(result, 0, rows.valid ?? 0, rows.length, values, 0, [0, 0, 0, 0]) === 0
    );
  };
}

function fromDoubles(to: DataType): Conversion | undefined {
  if (isIntegral(to)) return converting('doublesToWholes', widthOf(to));
  if (to.kind !== 'decimal' || to.scale > MOST_EXACT_SCALE) return undefined;
  return converting(
    'doublesToDecimals',
    widthOf(to),
    unitOf(to.scale),
    unitOf(Math.min(to.precision, MOST_SURE_DIGITS)),
  );
}

function conversionOf(from: DataType, to: DataType): Conversion | undefined {
  if (!isNumeric(from) || !isNumeric(to) || from.kind === 'float' || to.kind === 'float') return undefined;
  if (from.kind === 'double') return fromDoubles(to);
  const scale = scaleOf(from);
  if (to.kind === 'double')
    return scale > MOST_EXACT_SCALE ? undefined : converting('wholesToDoubles', widthOf(from), unitOf(scale));
  const resizing = converting('resizeWholes', widthOf(from), widthOf(to));
  if (to.kind !== 'decimal') return scale === 0 ? resizing : undefined;
  if (scale !== to.scale || asDecimalType(from).precision > to.precision) return rescaling(from, to);
  // The same bytes serve for the wider type.
  return widthOf(from) === widthOf(to) ? undefined : resizing;
}

/** A cast between two different types, if a kernel does it. It gives `undefined` for a batch that the kernel cannot do. */
export function numberKernel(from: DataType, to: DataType): ((vector: Vector) => Vector | undefined) | undefined {
  const convert = conversionOf(from, to);
  if (!convert) return undefined;
  const { Class, width } = fixedLayoutOf(to) as FixedLayout;
  return (vector) => {
    if (!mayRunKernels()) return undefined;
    const rows = flat<FixedVector>(vector);
    const result = allocateToFill(Class, (rows.length * width) / Class.BYTES_PER_ELEMENT);
    return convert(result, rows) ? fixedVector(result, rows.valid, width) : undefined;
  };
}
