// Flags are bytes that hold 0 or 1.
import { combinedFlags } from '../../vector/nulls.js';

export const and = (a: Uint8Array, b: Uint8Array): Uint8Array => combinedFlags(a, b, 0, 0, 0);
export const andNot = (a: Uint8Array, b: Uint8Array): Uint8Array => combinedFlags(a, b, 0, 1, 0);
export const or = (a: Uint8Array, b: Uint8Array): Uint8Array => combinedFlags(a, b, 1, 1, 1);
export const not = (a: Uint8Array): Uint8Array => combinedFlags(a, a, 0, 0, 1);
