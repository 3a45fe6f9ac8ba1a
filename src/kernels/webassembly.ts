import { base64Bytes } from '../platform/platform.js';

const PAGE_BYTES = 1 << 16;

export const hasWebAssembly = (): boolean => typeof WebAssembly === 'object';

/**
 * From base64. `undefined` where SIMD is missing, or a page's policy forbids it. V8 shares the machine code among the
 * threads that compile it. A page's main thread may compile up to 8 MB in this way, and no module comes near that.
 */
export function compileModule(code: string): WebAssembly.Module | undefined {
  try {
    return new WebAssembly.Module(base64Bytes(code));
  } catch {
    return undefined;
  }
}

/** Starts a module with a memory of `size` bytes. `undefined` where a limit on address space leaves no room for it. */
export function instantiate(
  module: WebAssembly.Module,
  size: number,
): { readonly exports: object; readonly memory: ArrayBuffer } | undefined {
  try {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(size / PAGE_BYTES) });
    return { exports: new WebAssembly.Instance(module, { env: { memory } }).exports, memory: memory.buffer };
  } catch {
    return undefined;
  }
}
