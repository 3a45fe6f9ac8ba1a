import type * as Arrow from 'apache-arrow';
import type { Placement, Script } from './placement.js';

/** Each is spelled out, so that the tools which trace what a server needs will ship it. */
const RESOLVERS: Record<Script, () => string> = {
  'query-thread': () => require.resolve('./query-thread.cjs'),
  'connect-thread': () => require.resolve('./connect-thread.cjs'),
  supervisor: () => require.resolve('./supervisor.cjs'),
};

/** A bundler that does not know the `module` condition takes this file all the same, but gives it no name. */
const isBundled = (): boolean => module.filename === undefined;

export const pathOf: Placement['pathOf'] = (script) => (isBundled() ? undefined : RESOLVERS[script]());

let imported: typeof Arrow | undefined;
let arrow: typeof Arrow | undefined;

export const offerArrow = (library: typeof Arrow): void => void (imported = library);

/** The ES module, unless something has required the CommonJS build. */
function arrowModule(): typeof Arrow | undefined {
  const commonJs = require.resolve('apache-arrow');
  if (commonJs in require.cache) return undefined;
  try {
    return imported ?? (module.require(commonJs.replace(/\.js$/, '.mjs')) as typeof Arrow);
  } catch {
    // Some loaders cannot require an ES module.
    return undefined;
  }
}

export const arrowLibrary: Placement['arrowLibrary'] = () =>
  (arrow ??= (isBundled() ? imported : arrowModule()) ?? (require('apache-arrow') as typeof Arrow));
