// The build for Node puts these in place of the globals of the same names, which a test runner may fake or, with jsdom,
// lack.

export const { TextDecoder, TextEncoder } = process.getBuiltinModule('node:util');
export const { clearTimeout, setImmediate, setTimeout } = process.getBuiltinModule('node:timers');
export const { performance } = globalThis;

/** The global one where it serves, since it loads sooner. */
function randomUUID(): string {
  const { crypto } = globalThis;
  return ('randomUUID' in crypto ? crypto : process.getBuiltinModule('node:crypto')).randomUUID();
}

export { randomUUID as 'crypto.randomUUID' };
