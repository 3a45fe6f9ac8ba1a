import { withEntryPoints } from '../../errors/entry-point.js';
import { argumentError } from '../../errors/errors.js';
import type { Backend } from '../../plan/backend.js';

/** What a setting can be given as. It is kept as text. */
export type SettingValue = string | number | boolean;

/** A session's settings: `spark.conf`. */
export class RuntimeConfig {
  readonly #backend: Backend;

  /** @internal */
  constructor(backend: Backend) {
    this.#backend = backend;
  }

  /** A setting's value. One that is not set and has no default gives `fallback`, or else an error. */
  get(key: string): string;
  get<Fallback>(key: string, fallback: Fallback): string | Fallback;
  get(key: string, ...fallback: unknown[]): unknown {
    const value = this.#backend.getSetting(key);
    if (value !== undefined || fallback.length > 0) return value ?? fallback[0];
    throw argumentError('SQL_CONF_NOT_FOUND', `The setting ${key} has no value.`);
  }

  /** Changes a setting for the queries to come. */
  set(key: string, value: SettingValue): void {
    this.#backend.setSetting(key, String(value));
  }
  /** Restores a setting's default. */
  unset(key: string): void {
    this.#backend.setSetting(key, undefined);
  }
}
withEntryPoints(RuntimeConfig.prototype);
