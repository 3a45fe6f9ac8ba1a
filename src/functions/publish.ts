import { byPosition, type Signature } from '../column/keywords.js';
import { entryPoint } from '../errors/entry-point.js';

/** A function as users get it, which takes keywords too. Its caller, in index.ts, declares the type of that. */
export function publish(name: string, positional: (...args: never[]) => unknown, signature: Signature): never {
  const published = (...args: unknown[]): unknown => positional(...(byPosition(name, signature, args) as never[]));
  // `transform('a', upper)` counts the parameters of its function.
  Object.defineProperties(published, { name: { value: name }, length: { value: positional.length } });
  return entryPoint(published) as never;
}
