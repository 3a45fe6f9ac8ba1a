import type * as Arrow from 'apache-arrow';

let library: typeof Arrow | undefined;

function load(): typeof Arrow {
  const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const commonJs = require.resolve('apache-arrow');
  if (commonJs in require.cache) return require(commonJs) as typeof Arrow;
  try {
    return require(commonJs.replace(/\.js$/, '.mjs')) as typeof Arrow;
  } catch {
    // Some loaders cannot require an ES module.
    return require(commonJs) as typeof Arrow;
  }
}

/**
 * The build of apache-arrow that the program itself uses: the CommonJS one if something has required it, and else
 * the ES module. It matters because one build's `tableToIPC` silently writes garbage for the other's tables.
 */
export const arrowLibrary = (): typeof Arrow => (library ??= load());
