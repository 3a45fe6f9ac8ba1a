// Reading on past files that have gone or are damaged, where the options ask for it.
import { SparkError } from '../errors/errors.js';
import { isError } from '../errors/realms.js';
import type { Working } from '../plan/working.js';
import { flagOption, type Options } from '../settings/options.js';
import { isOn, type Settings } from '../settings/settings.js';

export const ignoresMissingFiles = (options: Options, settings: Settings): boolean =>
  flagOption(options, 'ignoreMissingFiles', isOn(settings, 'spark.sql.files.ignoreMissingFiles'));

export const ignoresCorruptFiles = (options: Options, settings: Settings): boolean =>
  flagOption(options, 'ignoreCorruptFiles', isOn(settings, 'spark.sql.files.ignoreCorruptFiles'));

/** Whether an error in reading a file only ends that file. A type that does not fit, a lack of rights, or FAILFAST's error is no damage. */
export function isSkipped(error: unknown, options: Options, settings: Settings): error is SparkError {
  if (!(error instanceof SparkError) || !error.condition.startsWith('FAILED_READ_FILE.')) return false;
  if (error.condition === 'FAILED_READ_FILE.FILE_NOT_EXIST') return ignoresMissingFiles(options, settings);
  const { cause } = error;
  const hasOtherCause = cause instanceof SparkError || (isError(cause) && 'syscall' in cause);
  return !hasOtherCause && !error.condition.endsWith('TYPE_MISMATCH') && ignoresCorruptFiles(options, settings);
}

/** Runs a step of inference over one file, and keeps what it has learnt if the rest of the file is to be skipped. */
export function* untilDamage<T>(options: Options, settings: Settings, step: () => Working<T>): Working<T | undefined> {
  try {
    return yield* step();
  } catch (error) {
    if (isSkipped(error, options, settings)) return undefined;
    throw error;
  }
}
