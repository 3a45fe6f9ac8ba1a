// A path that leads nowhere is a mistake, which would otherwise pass for a file with no rows.
import { analysisError } from '../../../errors/errors.js';
import { suggest } from '../../../errors/suggest.js';
import type { Working } from '../../../plan/working.js';
import type { Options } from '../../../settings/options.js';
import type { Settings } from '../../../settings/settings.js';
import type { InputFile } from '../../../storage/input-file.js';
import { quoteIfNeeded, quoteName } from '../../../types/type-names.js';
import { Byte } from '../../../values/byte.js';
import type { MalformedLog } from '../../format.js';
import { describeMalformed } from '../../malformed.js';
import { untilDamage } from '../../skipping.js';
import { logging, malformedRecord } from '../faults.js';
import { feed, SKIPPER } from '../feed.js';
import { jsonOptionsOf } from '../options.js';
import type { PathWatcher } from './reader.js';

const KEYS_KEPT = 1000;
const KEYS_SHOWN = 20;
const LONGEST_SHOWN = 100;

/** What lies at the furthest place on the path that any document reaches. */
class Trail implements PathWatcher {
  level = 0;
  readonly keys = new Set<string>();
  /** Until something else is seen, the path may only lead through arrays that are empty. */
  hasOnlyArrays = true;

  key(level: number, name: string): void {
    if (level === this.level && this.keys.size < KEYS_KEPT) this.keys.add(name.slice(0, LONGEST_SHOWN));
  }

  value(level: number, firstByte: number): void {
    if (level > this.level) {
      [this.level, this.hasOnlyArrays] = [level, true];
      this.keys.clear();
    }
    if (level === this.level) this.hasOnlyArrays &&= firstByte === Byte.openArray;
  }
}

const spelled = (keys: readonly string[]): string => `'${keys.map(quoteIfNeeded).join('.')}'`;

function deadEnd(path: readonly string[], { level, keys }: Trail): string {
  const place = level === 0 ? 'at the top' : `in ${spelled(path.slice(0, level))}`;
  if (keys.size === 0) return `There is no object with keys ${place}.`;
  const shown = [...keys].slice(0, KEYS_SHOWN).map(quoteName).join(', ');
  const list = `The keys ${place} are ${shown}${keys.size > KEYS_SHOWN ? ' and more' : ''}`;
  const isJsonPath = /^\$$|[[*]/.test(path[level]);
  const advice = isJsonPath
    ? ' Write only the keys, since arrays on the way need no mark.'
    : keys.size > 1
      ? suggest(path[level], keys, 1)
      : '';
  return `${list}, and none is ${quoteName(path[level])}.${advice}`;
}

/** Reads until some document has the `recordPath`, which is usually at once, and throws if none has. */
export function* checkRecordPath(files: readonly InputFile[], options: Options, settings: Settings): Working {
  const json = jsonOptionsOf(options, settings, true);
  const path = json.recordPath;
  if (!path) return;
  const watcher = new Trail();
  const log: MalformedLog = { count: 0 };
  for (const file of files) {
    const listener = logging(file, log, options, malformedRecord);
    const reading = { options, json, consumer: SKIPPER, listener, watcher, step: () => 1, threads: 1 };
    yield* untilDamage(options, settings, function* () {
      for (const cut of feed(file, reading)) {
        if (watcher.level === path.length) break;
        yield cut;
      }
    });
    if (watcher.level === path.length) return;
  }
  if (watcher.hasOnlyArrays) return;
  const where = files.length === 1 ? files[0].path : `${files[0].path} or the other files`;
  const fault = log.first ? ` The record at ${describeMalformed(log.first, options)}.` : '';
  const problem = `No document in ${where} has the recordPath ${spelled(path)}. ${deadEnd(path, watcher)}${fault}`;
  throw analysisError('RECORD_PATH_NOT_FOUND', problem);
}
