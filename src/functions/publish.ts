import { byPosition, type Signature } from '../column/keywords.js';
import { entering } from '../errors/entry-point.js';

/** A function as users get it: an entry point that takes keywords too. Its caller, in index.ts, declares the type of that. */
export function publish(name: string, positional: (...args: never[]) => unknown, signature: Signature): never {
  const published = (...args: unknown[]): unknown => {
    const result = entering(published, () => positional(...(byPosition(name, signature, args) as never[])));
    return result;
  };
  // `transform('a', upper)` counts the parameters of its function.
  return Object.defineProperties(published, { name: { value: name }, length: { value: positional.length } }) as never;
}
