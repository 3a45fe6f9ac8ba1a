// A pass over every record, on all threads: to infer a schema, and to find where files of documents can be cut.
import type { Working } from '../../plan/working.js';
import type { Options } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import { type InputFile, versionOf } from '../../storage/input-file.js';
import { threadsFor } from '../../threads/pool.js';
import { defineLongTask, runTasks } from '../../threads/tasks.js';
import type { MalformedLog } from '../format.js';
import { ignoresCorruptFiles, untilDamage } from '../skipping.js';
import { dealStretches, type Stretch } from '../text/stretches.js';
import { RANGE_BYTES, TextFile } from '../text/text-file.js';
import { logging, malformedRecord } from './faults.js';
import { type DocumentRange, feed, type JsonPart, SKIPPER } from './feed.js';
import { guessCut } from './guess-cut.js';
import { type Findings, SchemaInferrer } from './inference/inferrer.js';
import { KernelInferrer, KernelSkipper } from './kernel/consumers.js';
import { borrowWorkspace } from './kernel/module.js';
import { isMultiLine } from './layout.js';
import { type JsonOptions, jsonOptionsOf } from './options.js';
import { guessPathCut } from './record-path/guess.js';
import type { Cut, FaultListener } from './record-reader.js';
import type { RecordConsumer } from './records.js';

/** What inference has found so far. */
export interface Inference {
  readonly inferrer: SchemaInferrer;
  readonly log: MalformedLog;
}

interface Assignment {
  readonly stretches: readonly Stretch[];
  readonly options: Options;
  readonly settings: Settings;
  readonly infers: boolean;
}

const BEGINNING: Cut = { offset: 0, arrayOffset: -1 };
const DEAF: FaultListener = { malformed: () => undefined, broken: () => undefined };

export function consumerFor(inferrer: SchemaInferrer | undefined, bytes: number): RecordConsumer {
  const workspace = inferrer?.goesByKinds === false ? undefined : borrowWorkspace(bytes);
  if (!workspace) return inferrer ?? SKIPPER;
  return inferrer ? new KernelInferrer(workspace, inferrer) : new KernelSkipper(workspace, SKIPPER);
}

/** A range of documents begins at `from` where that is known, and else at a guess. */
function partOf({ file, range }: Stretch, options: Options, json: JsonOptions, from?: Cut): JsonPart | undefined {
  if (!range) return undefined;
  const text = new TextFile(file, options);
  if (!isMultiLine(text, options)) return range;
  const guess = (offset: number): Cut | undefined =>
    json.recordPath ? guessPathCut(text, offset, json) : guessCut(text, offset);
  const stop = range.end === Infinity ? Infinity : (guess(range.end)?.offset ?? range.end);
  from = range.start === 0 ? BEGINNING : (from ?? guess(range.start));
  if (!from) throw new RangeError('No record seems to begin here');
  return { from, stop, stopsAtCut: false };
}

/** Reads stretches. For a range of documents it gives the cuts that it passed, from its first to its last. */
function* readStretches(
  { stretches, options, settings }: Assignment,
  inference?: Inference,
  from?: Cut,
): Working<Cut[]> {
  const json = jsonOptionsOf(options, settings, true);
  const consumer = consumerFor(
    inference?.inferrer,
    stretches.reduce((sum, { file }) => sum + file.size, 0),
  );
  const cuts: Cut[] = [];
  try {
    for (const stretch of stretches) {
      const listener = inference ? logging(stretch.file, inference.log, options, malformedRecord) : DEAF;
      yield* untilDamage(options, settings, function* () {
        const part = partOf(stretch, options, json, from);
        const reading = { options, json, consumer, listener, step: () => 1 << 20, threads: settings.threads };
        const passed: Cut[] | undefined = part && 'from' in part ? [part.from] : undefined;
        for (const cut of feed(stretch.file, reading, part)) yield passed?.push(cut as Cut);
        cuts.push(...(passed ?? []));
      });
    }
  } finally {
    consumer.release?.();
  }
  return cuts;
}

export const newInference = (json: JsonOptions): Inference => ({
  inferrer: new SchemaInferrer(json),
  log: { count: 0 },
});

/** Gives nothing after an error, which may come of a wrong guess, or of not having seen the records before. */
const SURVEY = defineLongTask('json survey', function* (assignment: Assignment): Working<
  { cuts: Cut[]; findings?: Findings; log?: MalformedLog } | undefined
> {
  const { options, settings, infers } = assignment;
  const inference = infers ? newInference(jsonOptionsOf(options, settings, true)) : undefined;
  try {
    return {
      cuts: yield* readStretches(assignment, inference),
      findings: inference?.inferrer.findings(),
      log: inference?.log,
    };
  } catch {
    return undefined;
  }
});

/** The cuts of each file of documents that has been surveyed in ranges, good for as long as it stays the same. */
const KNOWN_CUTS = new WeakMap<InputFile, { readonly version?: string; readonly cuts: readonly Cut[] }>();

const isSameCut = (a: Cut, b: Cut): boolean =>
  a.offset === b.offset && a.arrayOffset === b.arrayOffset && JSON.stringify(a.place) === JSON.stringify(b.place);

/** Reads all the files, with the outcome of one pass in order. */
export function* survey(
  files: readonly InputFile[],
  options: Options,
  settings: Settings,
  inference?: Inference,
): Working {
  const infers = inference !== undefined;
  const threads = inference?.inferrer.samples ? 1 : threadsFor(files, settings.threads);
  if (threads === 1) {
    yield* readStretches({ stretches: files.map((file) => ({ file })), options, settings, infers }, inference);
    return;
  }
  const versions = new Map<InputFile, string | undefined>();
  function canBeCut(file: InputFile): boolean {
    versions.set(file, versionOf(file));
    try {
      return !ignoresCorruptFiles(options, settings) && new TextFile(file, options).ranges() !== undefined;
    } catch {
      // Reading it will fail too, in its turn.
      return false;
    }
  }
  const assignments = dealStretches(files, threads, canBeCut).map((stretches) => ({
    stretches,
    options,
    settings,
    infers,
  }));
  let cuts: Cut[] = [];
  yield* runTasks(SURVEY, assignments, threads, function* (outcome, assignment) {
    const [{ file, range }] = assignment.stretches;
    if (!range?.start) cuts = [];
    const reached = cuts.at(-1);
    const isSound = outcome && (!reached || (outcome.cuts.length > 0 && isSameCut(reached, outcome.cuts[0])));
    cuts.push(...(isSound ? outcome.cuts : yield* readStretches(assignment, inference, reached)));
    if (isSound && inference && outcome.findings && outcome.log) {
      inference.inferrer.absorb(outcome.findings);
      inference.log.count += outcome.log.count;
      inference.log.first ??= outcome.log.first;
    }
    if (range?.end === Infinity && cuts.length > 0) KNOWN_CUTS.set(file, { version: versions.get(file), cuts });
    return true;
  });
}

/** Ranges of a few megabytes that cover a file of documents, if it is large enough for threads. */
export function* documentRanges(
  file: InputFile,
  options: Options,
  settings: Settings,
): Working<DocumentRange[] | undefined> {
  if (threadsFor([file], settings.threads) === 1) return undefined;
  if (KNOWN_CUTS.get(file)?.version !== versionOf(file)) {
    KNOWN_CUTS.delete(file);
    yield* survey([file], options, settings);
  }
  const starts = [BEGINNING];
  // The last cut is the file's end, where a part would find an open array unclosed a second time.
  const cuts = KNOWN_CUTS.get(file)?.cuts ?? [];
  for (const cut of cuts) {
    if (cut.offset - starts[starts.length - 1].offset >= RANGE_BYTES && cut.offset < cuts[cuts.length - 1].offset)
      starts.push(cut);
  }
  return starts.map((from, i) => ({ from, stop: starts[i + 1]?.offset ?? Infinity, stopsAtCut: true }));
}
