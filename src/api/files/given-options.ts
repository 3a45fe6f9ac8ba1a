import type { Options } from '../../settings/options.js';
import { textArgument } from '../arguments.js';
import { type Direction, warnOfUnknown } from '../../formats/options/names.js';

/** The value of an option. Null leaves the option unset. */
export type OptionValue = string | number | boolean | null | undefined;

/** The options that a reader or a writer has been given. The case of a name does not matter. */
export class GivenOptions {
  readonly #byKey = new Map<string, { readonly name: string; readonly value: string }>();

  constructor(
    private readonly direction: Direction,
    private readonly isLocal: boolean,
  ) {}

  set(name: string, value: OptionValue): void {
    const key = textArgument("An option's name", name).toLowerCase();
    if (value === null || value === undefined) this.#byKey.delete(key);
    else this.#byKey.set(key, { name, value: String(value) });
  }

  get(name: string): string | undefined {
    return this.#byKey.get(name.toLowerCase())?.value;
  }

  /** All but the path, for use with a format. It warns of those that the format lacks. */
  forFormat(format: string): Options {
    const given = [...this.#byKey].filter(([key]) => key !== 'path');
    warnOfUnknown(
      given.map(([, { name, value }]) => [name, value] as const),
      format,
      this.direction,
      this.isLocal,
    );
    return Object.fromEntries(given.map(([key, { value }]) => [key, value]));
  }
}
