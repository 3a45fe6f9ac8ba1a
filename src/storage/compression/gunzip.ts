import { type Gunzip, nativeGunzip } from '../../platform/gunzip.js';
import { zlibLibrary } from '../../platform/packages.js';

function portableGunzip(): Gunzip {
  const output: Uint8Array[] = [];
  const newInflater = () =>
    Object.assign(new (zlibLibrary().Inflate)(), { onData: (piece: Uint8Array) => output.push(piece) });
  let inflater = newInflater();
  function push(piece: Uint8Array, isLast: boolean): Uint8Array[] {
    // pako stops for good when a member ends with its piece. Zeros after a member are padding.
    if (inflater.ended && piece[0]) inflater = newInflater();
    if (!inflater.push(piece, isLast)) throw new Error(inflater.msg);
    return output.splice(0);
  }
  return { write: (piece) => push(piece, false), end: () => push(new Uint8Array(0), true), close: () => undefined };
}

export const newGunzip = (): Gunzip => nativeGunzip() ?? portableGunzip();
