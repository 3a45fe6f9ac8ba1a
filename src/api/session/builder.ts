import { withEntryPoints } from '../../errors/entry-point.js';
import type { SettingValue } from './runtime-config.js';
import type { SparkSession } from './session.js';

/** Makes a session: `SparkSession.builder`. Calling it, as in Scala, gives the same builder. */
export interface Builder {
  (): Builder;
  /** Names the application. */
  appName(name: string): Builder;
  /** `local[N]` runs queries on N threads, and `local[*]`, the default, on one for each core. */
  master(master: string): Builder;
  /** Runs on the Spark cluster at `sc://host:15002`, as setting `SPARK_REMOTE` does. */
  remote(url: string): Builder;
  /** Sets a setting, or several from an object. */
  config(key: string | Readonly<Record<string, SettingValue>>, value?: SettingValue): Builder;
  /** The session that the program shares, made if there is none, with these settings applied. */
  getOrCreate(): SparkSession;
  /** A new session, with views and settings of its own. */
  create(): SparkSession;
}

export type Options = ReadonlyMap<string, string>;

export function newBuilder(open: (options: Options, shared: boolean) => SparkSession): Builder {
  const options = new Map<string, string>();
  const builder: Builder = Object.assign(
    () => builder,
    withEntryPoints({
      appName: (name: string) => builder.config('spark.app.name', name),
      master: (master: string) => builder.config('spark.master', master),
      remote: (url: string) => builder.config('spark.remote', url),
      config(key: string | Readonly<Record<string, SettingValue>>, value?: SettingValue): Builder {
        for (const [name, setting] of typeof key === 'string' ? [[key, value] as const] : Object.entries(key))
          options.set(name, String(setting));
        return builder;
      },
      getOrCreate: () => open(options, true),
      create: () => open(options, false),
    }),
  );
  return builder;
}
