// esbuild splits code into chunks only as ES modules. Its own conversion would read each imported name through a
// getter, even in a hot loop, so here they become constants.

/** Stands for `require` during the build, since esbuild would put a shim in its place that no bundler can follow. */
export const REQUIRE = 'commonJsRequire';

/**
 * Each chunk reads these once. In Jest's sandbox every reading of a global is a call out of V8, which made queries five
 * times slower. Globals that tests replace, such as Date, are left alone.
 */
const GLOBALS =
  `Array Atomics BigInt BigInt64Array BigUint64Array DataView Float32Array Float64Array Int8Array Int16Array
  Int32Array Map Math Number Object Set String Symbol Uint8Array Uint16Array Uint32Array`.split(/\s+/);

const RENAMED = /([\w$]+) as ([\w$]+)/g;

/**
 * One of esbuild's chunks as CommonJS. No chunk may export a variable that it later assigns.
 *
 *   import { a as b } from "./x.cjs";  →  const { a: b } = require("./x.cjs");
 *   export { b as c };                 →  module.exports = { c: b };
 */
export function asCommonJs(chunk) {
  const code = chunk
    .replace(/^import (".+");$/gm, 'require($1);')
    .replace(/^import (?:(?:\* as )?([\w$]+)(?:, )?)?(\{[^}]*\})? from (".+");$/gm, (_, whole, names, from) =>
      [whole, names?.replace(RENAMED, '$1: $2')]
        .flatMap((target) => (target ? `const ${target} = require(${from});` : []))
        .join('\n'),
    )
    .replace(
      /^export (\{[^}]*\});$/m,
      (_, names) =>
        `module.exports = ${names.replace(RENAMED, '$2: $1')};\n` +
        'Object.defineProperty(module.exports, "__esModule", { value: true });',
    )
    .replaceAll(REQUIRE, 'require');
  const left = /^(?:import|export) .*|\bimport\.meta\.\w+/m.exec(code);
  if (left) throw new Error(`CommonJS has no form for: ${left[0]}`);
  return `"use strict";\nconst { ${GLOBALS.join(', ')} } = globalThis;\n${code}`;
}
