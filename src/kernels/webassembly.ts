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

/**
 * V8 collects all its garbage several times before it refuses a memory. So after a refusal, those who can do without
 * one do not ask for this many times as long as that took.
 */
const REST_FACTOR = 100;
let restEnd = 0;

export const isShortOfRoom = (): boolean => Date.now() < restEnd;

/** Starts a module with a memory of `size` bytes. `undefined` where a limit on address space leaves no room for it. */
export function instantiate(
  module: WebAssembly.Module,
  size: number,
): { readonly exports: object; readonly memory: ArrayBuffer } | undefined {
  const start = Date.now();
  try {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(size / PAGE_BYTES) });
    return { exports: new WebAssembly.Instance(module, { env: { memory } }).exports, memory: memory.buffer };
  } catch {
    restEnd = Date.now() + REST_FACTOR * (Date.now() - start);
    return undefined;
  }
}
