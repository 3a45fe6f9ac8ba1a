import type { Placement } from './placement.js';
import * as arrow from 'apache-arrow';

/** A bundler leaves the scripts behind, and a file of the same name beside the bundle is not ours. */
export const pathOf: Placement['pathOf'] = () => undefined;

export const arrowLibrary: Placement['arrowLibrary'] = () => arrow;

export const loadArrowModule: Placement['loadArrowModule'] = () => undefined;
