// The same dependencies by plain imports, which any bundler can follow.
import * as arrow from 'apache-arrow';
import { Inflate } from 'pako';

export const arrowLibrary = () => arrow;
export const zlibLibrary = () => ({ Inflate });

export function* loadingArrow(): Generator<unknown, void> {
  yield arrow;
}
