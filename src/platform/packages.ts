// Dependencies, each loaded on first use. Bundlers and Jest follow a plain `require` of a package that has CommonJS.
import type * as Arrow from 'apache-arrow';
import type * as Pako from 'pako';
import { placement } from './placement/placement.js';

export const arrowLibrary = (): typeof Arrow => placement().arrowLibrary();

export const zlibLibrary = (): Pick<typeof Pako, 'Inflate'> => require('pako');
