import { named } from '../api/arguments.js';
import { wrongType } from '../column/checks.js';

/** Reads options by position, in the order of their defaults, or by name. Each must have the type of its default. */
export function optionsOf<T extends object>(method: string, defaults: T, args: readonly unknown[]): T {
  const names = Object.keys(defaults) as (keyof T & string)[];
  const options = { ...defaults, ...named<T>(method, names, args) };
  for (const name of names) {
    const value = options[name];
    if (typeof defaults[name] === 'boolean') {
      if (typeof value !== 'boolean') throw wrongType(name, 'true or false');
    } else if (typeof value !== 'number' || !(value >= 0)) throw wrongType(name, 'a number that is not negative');
  }
  return options;
}
