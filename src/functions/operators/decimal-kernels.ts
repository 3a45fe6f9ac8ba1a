import code from 'kernel:decimals';
import { Region, Window } from '../../kernels/assembly/decimals/layout.js';
import { KernelModule } from '../../kernels/workspace.js';
import type { Loop } from './lanes.js';

type Shape = [rows: number, xWidth: number, xStep: number, yWidth: number, yStep: number, width: number];

interface Kernels {
  add(...args: [...Shape, xUnit: bigint, yUnit: bigint]): number;
  multiply(...args: Shape): number;
}

const DECIMALS = new KernelModule<Kernels>(code);

/** Shorter batches are not worth compiling a module for. */
const LEAST_ROWS = 256;

/** A loop that copies its operands to a kernel, a window at a time. `plain` serves where there is no kernel. */
export function inKernel(
  [xStride, yStride, stride]: readonly number[],
  run: (kernels: Kernels, shape: Shape) => number,
  plain: Loop<Int32Array>,
): Loop<Int32Array> {
  return (left, right, out, hard) => {
    const length = out.length / stride;
    const workspace = length >= LEAST_ROWS ? DECIMALS.borrow(Region.end) : undefined;
    if (!workspace) return plain(left, right, out, hard);
    const { words, kernels } = workspace;
    const [xStep, yStep] = [xStride & left.mask, yStride & right.mask];
    for (let first = 0; first < length; first += Window.rows) {
      const rows = Math.min(Window.rows, length - first);
      words.set(left.values.subarray(first * xStep, (first + rows - 1) * xStep + xStride), Region.left >> 2);
      words.set(right.values.subarray(first * yStep, (first + rows - 1) * yStep + yStride), Region.right >> 2);
      const unsettled = run(kernels, [rows, 4 * xStride, 4 * xStep, 4 * yStride, 4 * yStep, 4 * stride]);
      out.set(words.subarray(Region.results >> 2, (Region.results >> 2) + rows * stride), first * stride);
      for (let i = 0; i < unsettled; i++) hard.push(first + words[(Region.hard >> 2) + i]);
    }
    workspace.giveBack();
  };
}
