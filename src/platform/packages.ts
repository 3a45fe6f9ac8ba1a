// Dependencies, each loaded on first use. Bundlers and Jest follow a plain `require` of a package that has CommonJS.
import type * as Arrow from 'apache-arrow';
import type * as Pako from 'pako';
import { placement } from './placement/placement.js';

export const arrowLibrary = (): typeof Arrow => placement().arrowLibrary();

/** apache-arrow takes too long to load for one turn of the event loop. Its modules have cycles, so these are in its own order. */
export function* loadingArrow(): Generator<unknown, void> {
  for (const name of ['enum', 'data', 'table']) yield placement().loadArrowModule(name);
  yield arrowLibrary();
}

export const zlibLibrary = (): Pick<typeof Pako, 'Inflate'> => require('pako');
