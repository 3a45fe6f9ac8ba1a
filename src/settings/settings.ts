import { argumentError } from '../errors/errors.js';
import { coreCount, totalMemory } from '../platform/platform.js';
import { hasThreads } from '../platform/threads.js';

/** What a query needs to know of its session. Plain data, so that it can go to a worker. */
export interface Settings {
  readonly ansi: boolean;
  readonly caseSensitive: boolean;
  /** Read it with `sessionZone`. */
  readonly timeZone?: string;
  /** Whether the last of two equal map keys wins, where the default is an error. */
  readonly lastMapKeyWins: boolean;
  readonly allowMultipleGenerators: boolean;
  readonly alwaysBigInt: boolean;
  readonly optimize: boolean;
  /** Joins that are estimated to cost less than looking up this many rows run as written. See `hasFewRows` too. */
  readonly leastJoinCost: number;
  /** The most rows in a batch. */
  readonly batchSize: number;
  /** The most bytes that a query may hold in memory. */
  readonly memoryBudget: number;
  /** The most bytes that a small piece of a file may be unpacked to at once. */
  readonly maxUnpackedBytes: number;
  /** How many threads a query may use, the calling one included. */
  readonly threads: number;
  /** How long work on rows in memory must take before it is shared with one more thread. */
  readonly leastSharedMilliseconds: number;
  /** Less input than this is not cut into morsels. Morsels and runs are sized by it too. */
  readonly leastSharedBytes: number;
  /** Set for an asynchronous action, whose steps are kept short even where long ones would be a little quicker. */
  readonly isPaced?: boolean;
  /** Milliseconds since the epoch at the start of the query. */
  readonly now: number;
  /** Every setting as text, for those that only one place reads. */
  readonly all: Readonly<Record<string, string>>;
}

interface Known {
  readonly initial: () => string;
  readonly expects: string;
  readonly accepts: (text: string) => boolean;
}

const flag = (initial: boolean): Known => ({
  initial: () => String(initial),
  expects: 'true or false',
  accepts: (text) => /^(true|false)$/i.test(text),
});

const count = (initial: number): Known => ({
  initial: () => String(initial),
  expects: 'a whole number above zero',
  accepts: (text) => /^[1-9]\d{0,7}$/.test(text),
});

const limit = (initial: number): Known => ({
  initial: () => String(initial),
  expects: 'a whole number, or -1 for no limit',
  accepts: (text) => /^[+-]?\d+$/.test(text.trim()),
});

function isTimeZone(text: string): boolean {
  if (/^(Z|(UTC?|GMT)?([+-]\d{1,2}(:?\d{2}){0,2})?)$/.test(text)) return text !== '';
  try {
    return Boolean(new Intl.DateTimeFormat('en-US', { timeZone: text }));
  } catch {
    return false;
  }
}

function bytesIn(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*([kmgt])?b?$/.exec(text.toLowerCase()) ?? [];
  return Number(amount) * 1024 ** ['', 'k', 'm', 'g', 't'].indexOf(unit);
}

const size = (initial: () => string): Known => ({
  initial,
  expects: 'a size such as 512m or 8g',
  accepts: (text) => bytesIn(text) > 0,
});

/** What is done with dates that Spark 2 counted otherwise: they are refused, left as they are, or converted. */
export const REBASE_MODES = ['EXCEPTION', 'CORRECTED', 'LEGACY'] as const;

const REBASE_MODE: Known = {
  initial: () => 'CORRECTED',
  expects: 'EXCEPTION, CORRECTED or LEGACY',
  accepts: (text) => REBASE_MODES.some((mode) => mode === text.toUpperCase()),
};

let knownSystemZone: string | undefined;
const systemZone = (): string => (knownSystemZone ??= new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC');

/** The session's time zone. Asking the system for its own loads ICU data, which most queries never need. */
export const sessionZone = ({ timeZone }: Pick<Settings, 'timeZone'>): string => timeZone ?? systemZone();

/** The settings that are on or off, with their defaults. */
const FLAGS = {
  'spark.sql.ansi.enabled': true,
  'spark.sql.caseSensitive': false,
  'spark.sql.files.ignoreCorruptFiles': false,
  'spark.sql.files.ignoreMissingFiles': false,
  'spark.sql.groupByAliases': true,
  'spark.sql.groupByOrdinal': true,
  'spark.sql.jsonGenerator.ignoreNullFields': true,
  'spark.sql.legacy.negativeIndexInArrayInsert': false,
  'spark.sql.legacy.parquet.nanosAsLong': false,
  'spark.sql.legacy.sizeOfNull': true,
  'spark.sql.orderByOrdinal': true,
  'spark.sql.parquet.binaryAsString': false,
  'spark.sql.parquet.inferTimestampNTZ.enabled': true,
  'spark.sql.parquet.int96AsTimestamp': true,
  'spark.sql.parquet.mergeSchema': false,
  'spark.sql.sources.partitionColumnTypeInference.enabled': true,
  'spark.sql.variant.allowDuplicateKeys': false,
  'flintframe.allowMultipleGenerators': false,
  'flintframe.alwaysBigInt': false,
  'flintframe.optimizer.enabled': true,
  'spark.ui.showConsoleProgress': true,
};

export const isOn = ({ all }: Pick<Settings, 'all'>, key: keyof typeof FLAGS): boolean =>
  (all[key] ?? String(FLAGS[key])).toLowerCase() === 'true';

const KNOWN: Readonly<Record<string, Known>> = {
  ...Object.fromEntries(Object.entries(FLAGS).map(([key, initial]) => [key, flag(initial)])),
  'spark.sql.session.timeZone': {
    initial: systemZone,
    expects: 'a zone such as Europe/Paris or +02:00',
    accepts: isTimeZone,
  },
  'spark.sql.mapKeyDedupPolicy': {
    initial: () => 'EXCEPTION',
    expects: 'EXCEPTION or LAST_WIN',
    accepts: (text) => /^(EXCEPTION|LAST_WIN)$/i.test(text),
  },
  'spark.sql.parquet.datetimeRebaseModeInRead': REBASE_MODE,
  'spark.sql.parquet.datetimeRebaseModeInWrite': REBASE_MODE,
  'spark.sql.parquet.int96RebaseModeInRead': REBASE_MODE,
  'spark.sql.parquet.int96RebaseModeInWrite': REBASE_MODE,
  'flintframe.memoryBudget': size(() => `${Math.floor(totalMemory() / 2 ** 21)}m`),
  'flintframe.maxUnpackedSize': size(() => '384m'),
  'spark.master': {
    initial: () => 'local[*]',
    expects: 'local, local[N] or local[*] (a cluster is reached with remote())',
    accepts: (text) => /^local(\[(\*|[1-9]\d{0,3})(,\s*\d+)?\])?$/.test(text),
  },
  'flintframe.connect.patienceSeconds': {
    initial: () => '20',
    expects: 'a number of seconds above zero',
    accepts: (text) => Number(text) > 0 && Number(text) < 1e6,
  },
  'flintframe.threads.leastMilliseconds': {
    initial: () => '150',
    expects: 'a whole number',
    accepts: (text) => /^\d{1,9}$/.test(text),
  },
  'flintframe.threads.leastSize': size(() => '8m'),
  'spark.sql.cteRecursionLevelLimit': limit(100),
  'spark.sql.cteRecursionRowLimit': limit(1_000_000),
  'flintframe.optimizer.leastJoinCost': count(200_000),
  'flintframe.batchSize': count(16384),
  'spark.sql.pyspark.plotting.max_rows': count(1000),
  'spark.sql.repl.eagerEval.maxNumRows': count(20),
};

export const defaultSetting = (key: string): string | undefined =>
  Object.hasOwn(KNOWN, key) ? KNOWN[key].initial() : undefined;

/** Refuses a value that a known setting cannot take. Other keys are free, as in Spark. */
export function checkSetting(key: string, text: string): void {
  if (!Object.hasOwn(KNOWN, key) || KNOWN[key].accepts(text)) return;
  const kind = key.endsWith('timeZone') ? 'TIME_ZONE' : 'TYPE_MISMATCH';
  throw argumentError(`INVALID_CONF_VALUE.${kind}`, `${key} takes ${KNOWN[key].expects}, not '${text}'.`);
}

const threadsIn = (master: string): number => (master.includes('*') ? coreCount() : Number(/\d+/.exec(master) ?? 1));

export function settingsOf(all: Readonly<Record<string, string>>): Settings {
  const text = (key: string): string => all[key] ?? KNOWN[key].initial();
  return {
    ansi: isOn({ all }, 'spark.sql.ansi.enabled'),
    caseSensitive: isOn({ all }, 'spark.sql.caseSensitive'),
    timeZone: all['spark.sql.session.timeZone'] ?? knownSystemZone,
    lastMapKeyWins: text('spark.sql.mapKeyDedupPolicy').toUpperCase() === 'LAST_WIN',
    allowMultipleGenerators: isOn({ all }, 'flintframe.allowMultipleGenerators'),
    alwaysBigInt: isOn({ all }, 'flintframe.alwaysBigInt'),
    optimize: isOn({ all }, 'flintframe.optimizer.enabled'),
    leastJoinCost: Number(text('flintframe.optimizer.leastJoinCost')),
    batchSize: Number(text('flintframe.batchSize')),
    memoryBudget: bytesIn(text('flintframe.memoryBudget')),
    maxUnpackedBytes: bytesIn(text('flintframe.maxUnpackedSize')),
    threads: hasThreads ? threadsIn(text('spark.master')) : 1,
    leastSharedMilliseconds: Number(text('flintframe.threads.leastMilliseconds')),
    leastSharedBytes: bytesIn(text('flintframe.threads.leastSize')),
    now: Date.now(),
    all,
  };
}

export const sameName = (a: string, b: string, settings: Settings): boolean =>
  a === b || (!settings.caseSensitive && a.toLowerCase() === b.toLowerCase());

export const paced = (settings: Settings): Settings => ({ ...settings, isPaced: true });
