import { runtimeError, type SparkError } from '../../../errors/errors.js';
import type { KernelModule, Workspace } from '../../../kernels/workspace.js';

export const cannotWrite = (reason: string): SparkError =>
  runtimeError('TASK_WRITE_FAILED', `The rows cannot be written as Parquet. ${reason}`);

const NO_WEBASSEMBLY =
  "That takes WebAssembly with SIMD, which cannot run here. A page's content security policy must have 'wasm-unsafe-eval' in its script-src.";

/** Pages are written by kernels alone, so it is an error to have no workspace. The caller gives it back. */
export function borrowed<Kernels>(module: KernelModule<Kernels>, size: number): Workspace<Kernels> {
  const workspace = module.borrow(size, false);
  if (workspace) return workspace;
  if (!module.canRun()) throw cannotWrite(NO_WEBASSEMBLY);
  throw cannotWrite(`WebAssembly did not start with the ${Math.ceil(size / 2 ** 20)} MiB that a column needs.`);
}
