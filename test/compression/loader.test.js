// What the loader of kernels does where WebAssembly is withheld.
import code from 'kernel:decompress';
import { afterEach, expect, test, vi } from 'vitest';
import { KernelModule } from '../../src/kernels/workspace.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

test('a module that a build leaves out is never compiled, and one that is refused is tried once', () => {
  const compile = vi.spyOn(WebAssembly, 'Module').mockImplementation(function () {
    throw new WebAssembly.CompileError('Refused.');
  });
  expect(new KernelModule('').borrow(1)).toBeUndefined();
  expect(compile).not.toHaveBeenCalled();
  const refused = new KernelModule(code);
  expect([refused.borrow(1), refused.borrow(1), refused.canRun()]).toEqual([undefined, undefined, false]);
  expect(compile).toHaveBeenCalledOnce();
});

test('after a memory is refused, only a caller without a general path asks again soon', () => {
  vi.useFakeTimers({ now: 0 });
  const module = new KernelModule(code);
  const allocate = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function () {
    vi.advanceTimersByTime(300);
    throw new RangeError('No room.');
  });
  expect([module.borrow(1), module.borrow(1)]).toEqual([undefined, undefined]);
  expect(allocate).toHaveBeenCalledOnce();
  allocate.mockRestore();
  expect(module.borrow(1)).toBeUndefined();
  expect(module.borrow(1, false)).toBeDefined();
  vi.advanceTimersByTime(30_000);
  expect(module.borrow(1)).toBeDefined();
});
