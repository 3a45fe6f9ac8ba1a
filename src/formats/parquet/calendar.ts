import { runtimeError } from '../../errors/errors.js';
import { badOption, type Options, textOption } from '../../settings/options.js';
import { defaultSetting, REBASE_MODES, sessionZone, type Settings } from '../../settings/settings.js';
import { containsType, type DataType, itemType } from '../../types/data-type.js';
import { MICROS_PER_DAY } from '../../values/calendar.js';
import { findZone } from '../../values/time-zone.js';
import { copyOf } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { elementsOf, fieldOf, zeroBased } from '../../vector/nested.js';
import {
  type FixedVector,
  fixedVector,
  type ListVector,
  listVector,
  type StructVector,
  structVector,
  type Vector,
} from '../../vector/vector.js';
import { unreadable } from '../../storage/byte-stream.js';
import { type Footer, SPARK_SCHEMA } from './footer.js';
import {
  daysFromJulian,
  daysToJulian,
  FIRST_COMMON_DAY,
  FIRST_COMMON_INSTANT,
  instantsFromJulian,
  instantsToJulian,
} from './julian.js';

// Which calendar a file is in, and what is then done with its ancient values: dates before 1582-10-15, and timestamps
// before 1900. A timestamp without a zone is newer than the old calendar, and is never converted.

/** Dates and 64-bit timestamps have one mode, and INT96 timestamps, which Spark converted later, another. */
type Family = 'datetime' | 'int96';
type Mode = (typeof REBASE_MODES)[number];

/** How the ancient values of a leaf are read. Plain data. Without one they are left as they are. */
export interface Rebase {
  readonly family: Family;
  /** The zone in which they are converted. Without one they are refused. */
  readonly zone?: string;
}

export type Calendar = (family: Family) => Rebase | undefined;

const VERSION_NOTE = 'org.apache.spark.version';
const ZONE_NOTE = 'org.apache.spark.timeZone';
/** The note that marks a file as old, and the version of Spark before which every file is. */
const FAMILIES = {
  datetime: { note: 'org.apache.spark.legacyDateTime', since: '3.0.0' },
  int96: { note: 'org.apache.spark.legacyINT96', since: '3.1.0' },
};

const ANCIENT = 'a date before 1582-10-15 or a timestamp before 1900';
const CHOICE = "to LEGACY for the calendar of Spark 2 and old Hive, or to CORRECTED for today's";

const settingOf = (family: Family, use: 'Read' | 'Write'): string => `spark.sql.parquet.${family}RebaseModeIn${use}`;

const modeIn = ({ all }: Settings, key: string): Mode => (all[key] ?? defaultSetting(key))?.toUpperCase() as Mode;

function readModeOf(family: Family, options: Options, settings: Settings): Mode {
  const given = textOption(options, `${family}RebaseMode`);
  if (given === undefined) return modeIn(settings, settingOf(family, 'Read'));
  const mode = REBASE_MODES.find((known) => known === given.toUpperCase());
  if (mode) return mode;
  throw badOption(`${family}RebaseMode`, REBASE_MODES.join(', '), given);
}

export function checkRebaseOptions(options: Options, settings: Settings): void {
  for (const family of ['datetime', 'int96'] as const) readModeOf(family, options, settings);
}

/** The file's own notes decide. Options and settings are for a file that has none. */
export function calendarOf({ notes, createdBy }: Footer, options: Options, settings: Settings): Calendar {
  const version = notes.get(VERSION_NOTE);
  function modeOf(family: Family): Mode {
    const { note, since } = FAMILIES[family];
    if (version !== undefined) return version < since || notes.has(note) ? 'LEGACY' : 'CORRECTED';
    return createdBy?.startsWith('flintframe ') ? 'CORRECTED' : readModeOf(family, options, settings);
  }
  return (family) => {
    const mode = modeOf(family);
    if (mode !== 'LEGACY') return mode === 'EXCEPTION' ? { family } : undefined;
    // As in Spark, a file that names no zone is taken to be in the machine's, not the session's.
    return { family, zone: notes.get(ZONE_NOTE) ?? defaultSetting('spark.sql.session.timeZone') };
  };
}

/** What to say of a column with ancient values, in a file by a Spark too old to note its version, if nothing says more. */
export function remarkOnCalendar(
  { notes, createdBy }: Footer,
  options: Options,
  settings: Settings,
): string | undefined {
  const isByOldSpark = notes.has(SPARK_SCHEMA) && !notes.has(VERSION_NOTE) && createdBy?.startsWith('parquet-mr');
  const mode = textOption(options, 'datetimeRebaseMode') ?? settings.all[settingOf('datetime', 'Read')];
  if (!isByOldSpark || mode !== undefined) return undefined;
  return `has ${ANCIENT}, which may come out shifted. Set the option datetimeRebaseMode ${CHOICE}.`;
}

/** How ancient dates and timestamps change. */
interface Changes {
  date?(days: number): number;
  timestamp?(instant: bigint): bigint;
}

function changed<T extends number | bigint>(vector: Vector, first: T, change: (value: T) => T): Vector {
  const { values, valid } = flat<FixedVector>(vector);
  let copy: typeof values | undefined;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < first && valid?.[i] !== 0) (copy ??= copyOf(values, values.length))[i] = change(values[i] as T);
  }
  return copy ? fixedVector(copy, valid) : vector;
}

/** The vector with its ancient values changed, at any depth. */
function withChanges(vector: Vector, type: DataType, changes: Changes): Vector {
  const { date, timestamp } = changes;
  if (type.kind === 'date') return date ? changed(vector, FIRST_COMMON_DAY, date) : vector;
  if (type.kind === 'timestamp') return timestamp ? changed(vector, FIRST_COMMON_INSTANT, timestamp) : vector;
  if (type.kind === 'struct') {
    const struct = flat<StructVector>(vector);
    const children = type.fields.map((field, i) => withChanges(fieldOf(struct, i), field.type, changes));
    return structVector(struct.length, children, struct.valid);
  }
  if (type.kind !== 'array' && type.kind !== 'map') return vector;
  const list = flat<ListVector>(vector);
  return listVector(zeroBased(list.offsets), withChanges(elementsOf(list), itemType(type), changes), list.valid);
}

/** A leaf's values in today's calendar. */
export function rebased(vector: Vector, type: DataType, { family, zone }: Rebase, path: string): Vector {
  function refuse(): never {
    const problem = `${path} has ${ANCIENT}, and does not say which calendar it is in.`;
    const advice = `Set the option ${family}RebaseMode, or else ${settingOf(family, 'Read')}, ${CHOICE}.`;
    throw runtimeError('INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME', `${problem} ${advice}`);
  }
  if (zone === undefined) return withChanges(vector, type, { date: refuse, timestamp: refuse });
  let convert: Changes['timestamp'];
  const timestamp = (instant: bigint): bigint => {
    if (!convert && !findZone(zone)) throw unreadable(path, `its timestamps are in the unknown zone '${zone}'.`);
    return (convert ??= instantsFromJulian(zone))(instant);
  };
  return withChanges(vector, type, { date: daysFromJulian, timestamp });
}

/** Conversion moves ancient values by days, and not always in order, so only later bounds still hold. */
export const boundSurvives = (bound: number | bigint): boolean =>
  typeof bound === 'number' ? bound >= FIRST_COMMON_DAY : bound >= FIRST_COMMON_INSTANT + MICROS_PER_DAY;

interface WrittenCalendar {
  /** What tells Spark the calendar, whatever its own settings are. */
  readonly notes: readonly [string, string][];
  readonly convert: (vector: Vector, type: DataType) => Vector;
}

/**
 * The calendar in which rows of a type are written. Spark's timestamps are INT96 by default, so that mode applies to
 * them. Ours share one note with the dates, so if either are to be converted then both are.
 */
export function writtenCalendarOf(row: DataType, settings: Settings): WrittenCalendar {
  const isInt96 = /^int96$/i.test(settings.all['spark.sql.parquet.outputTimestampType'] ?? 'int96');
  const [dateKey, timestampKey] = [settingOf('datetime', 'Write'), settingOf(isInt96 ? 'int96' : 'datetime', 'Write')];
  const hasTimestamps = containsType(row, ({ kind }) => kind === 'timestamp');
  const isOld = [dateKey, ...(hasTimestamps ? [timestampKey] : [])].some((key) => modeIn(settings, key) === 'LEGACY');
  function changeFor<T>(key: string, toJulian: () => (value: T) => T): ((value: T) => T) | undefined {
    if (modeIn(settings, key) !== 'EXCEPTION') return isOld ? toJulian() : undefined;
    return () => {
      const message = `The rows have ${ANCIENT}, on which readers disagree. Set ${key} ${CHOICE}.`;
      throw runtimeError('INCONSISTENT_BEHAVIOR_CROSS_VERSION.WRITE_ANCIENT_DATETIME', message);
    };
  }
  const date = changeFor(dateKey, () => daysToJulian);
  const timestamp = changeFor(timestampKey, () => instantsToJulian(sessionZone(settings)));
  const notes: [string, string][] = [[VERSION_NOTE, '4.3.0']];
  if (isOld) notes.push([FAMILIES.datetime.note, ''], [ZONE_NOTE, sessionZone(settings)]);
  return {
    notes,
    convert: (vector, type) => ((date ?? timestamp) ? withChanges(vector, type, { date, timestamp }) : vector),
  };
}
