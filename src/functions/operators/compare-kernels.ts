import { Scalar } from '../../kernels/assembly/vectors/operators/layout.js';
import { flat } from '../../vector/gather.js';
import { constantWordsOf, DECLINED, operandOf, optionalKernel, textOf } from '../../vector/operands.js';
import type { BytesVector, FixedVector, Vector } from '../../vector/vector.js';

const [INTS, LONGS, DOUBLES, SCALARS, TEXTS] = ['Ints', 'Longs', 'Doubles', 'Scalars', 'Texts'].map((values) =>
  optionalKernel(`compare${values}`),
);

/** By their width. Ints, longs and doubles have kernels of their own. */
const SCALAR_OF: Record<number, Scalar> = { 1: Scalar.byte, 2: Scalar.short, 4: Scalar.float, 16: Scalar.wide };

function compareTexts(left: BytesVector, right: Vector, accepted: number, out: Uint8Array): number {
  const isConstant = right.kind === 'constant';
  const others = flat<BytesVector>(isConstant ? right.base : right);
  const text = textOf(others);
  return TEXTS(
    out,
    out.length,
    accepted,
    left.offsets,
    textOf(left),
    isConstant ? 0 : others.offsets,
    text,
    text.length,
  );
}

/** Fills `out` as the loops of `compare-loops.ts` would, and tells whether a kernel could. */
export function comparedInKernel(
  left: FixedVector | BytesVector,
  right: Vector,
  accepted: number,
  out: Uint8Array,
): boolean {
  if (left.kind === 'bytes') return compareTexts(left, right, accepted, out) !== DECLINED;
  const { values, width } = left;
  const words = constantWordsOf(right);
  const kernel =
    values instanceof Int32Array ? INTS : values instanceof Float64Array ? DOUBLES : width === 8 ? LONGS : SCALARS;
  const scalar = kernel === SCALARS ? SCALAR_OF[width] : 0;
  return (
    kernel(out, out.length, accepted, values, operandOf(right), words[0], words[1], words[2], words[3], scalar) !==
    DECLINED
  );
}
