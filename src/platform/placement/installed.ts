import type * as Arrow from 'apache-arrow';
import type { Placement } from './placement.js';

/** A bundler that does not know the `module` condition takes this file all the same, but gives it no name. */
const isBundled = (): boolean => module.filename === undefined;

/** Each path is spelled out, so that the tools which trace what a server needs will ship the file. */
export const pathOf: Placement['pathOf'] = (script) => {
  if (isBundled()) return undefined;
  try {
    switch (script) {
      case 'query-thread':
        return require.resolve('./query-thread.cjs');
      case 'connect-thread':
        return require.resolve('./connect-thread.cjs');
      case 'supervisor':
        return require.resolve('./supervisor.cjs');
    }
  } catch {
    return undefined;
  }
};

let imported: typeof Arrow | undefined;
let arrow: typeof Arrow | undefined;

export const offerArrow = (library: typeof Arrow): void => void (imported = library);

/** The ES module, unless something has required the CommonJS build. */
function arrowModule(): typeof Arrow | undefined {
  try {
    const commonJs = require.resolve('apache-arrow');
    if (commonJs in require.cache) return undefined;
    const file = commonJs.replace(/\.js$/, '.mjs');
    // Jest will not require an ES module, but lists in its cache those that were imported.
    return imported ?? ((require.cache[file]?.exports ?? module.require(file)) as typeof Arrow);
  } catch {
    // Some loaders cannot require an ES module.
    return undefined;
  }
}

export const arrowLibrary: Placement['arrowLibrary'] = () =>
  (arrow ??= (isBundled() ? imported : arrowModule()) ?? (require('apache-arrow') as typeof Arrow));

export function loadArrowModule(name: string): void {
  if (arrow || imported || isBundled()) return;
  const commonJs = require.resolve('apache-arrow');
  try {
    if (!(commonJs in require.cache)) module.require(commonJs.replace(/[\w.]+$/, `${name}.mjs`));
  } catch {
    // Loading the whole library has its own way out.
  }
}
