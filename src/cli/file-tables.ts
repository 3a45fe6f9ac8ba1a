import type { DataFrame } from '../api/dataframe/dataframe.js';
import type { SparkSession } from '../api/session/session.js';
import type { Parameters } from '../plan/plan.js';
import { outlineOf } from '../sql/parse.js';
import { quoteName } from '../types/type-names.js';
import type { Flags } from './command-line.js';
import { frameOfFiles, isStream, nameOf } from './inputs.js';
import { UsageError } from './usage.js';

interface FileView {
  readonly name: string;
  readonly df: DataFrame;
  /** Whether it came from a pipe, which cannot be read again. */
  readonly isSpent: boolean;
}

/**
 * Lets SQL name files. The parser finds them, and each becomes a temporary view, since a cluster takes SQL only as text.
 *
 *   SELECT id FROM 'data/orders.jsonl'  →  SELECT id FROM `'data/orders.jsonl'` AS `orders`
 */
export class FileTables {
  readonly #views = new Map<string, FileView>();

  constructor(
    private readonly spark: SparkSession,
    private readonly flags: Flags,
    private readonly stdin?: Uint8Array,
  ) {}

  /** Those of every file that has been named. */
  get frames(): DataFrame[] {
    return [...this.#views.values()].map(({ df }) => df);
  }

  /** Its quotes keep it from the user's own views. Paths that differ only in case are numbered, as names ignore that. */
  #newName(path: string): string {
    const twins = [...this.#views.keys()].filter((other) => other.toLowerCase() === path.toLowerCase()).length;
    return quoteName(`'${path}'${twins > 0 ? ` ${twins + 1}` : ''}`);
  }

  /** Each statement opens its files anew, since they may have changed. */
  #open(path: string): string {
    if (!path) throw new UsageError('The name of a file is missing between the quotes.');
    const known = this.#views.get(path);
    if (known?.isSpent) return known.name;
    const name = known?.name ?? this.#newName(path);
    const df = frameOfFiles(this.spark, [path], this.flags, { stdin: this.stdin });
    df.createOrReplaceTempView(name);
    this.#views.set(path, { name, df, isSpent: isStream(path) });
    return name;
  }

  /** The statement as Spark takes it, once its files are open. */
  inSparkSql(sql: string, parameters?: Parameters): string {
    const { files, fault } = outlineOf(sql, parameters);
    // This fault points into the text as it was typed. A cluster may know syntax that the parser does not.
    if (fault && this.spark.backend.isLocal) throw fault;
    const names = new Map([...new Set(files.map(({ path }) => path))].map((path) => [path, this.#open(path)]));
    const edits = files.flatMap(({ path, start, end, aliasAt }) => [
      { start, end, text: ` ${names.get(path)} ` },
      ...(aliasAt && nameOf(path) ? [{ start: aliasAt, end: aliasAt, text: ` AS ${quoteName(nameOf(path))} ` }] : []),
    ]);
    return edits
      .sort((a, b) => b.start - a.start)
      .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), sql);
  }
}
