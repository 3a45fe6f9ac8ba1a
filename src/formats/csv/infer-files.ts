// Inference over every record of some files, on all threads.
import { Region } from '../../kernels/assembly/csv/layout.js';
import { finished, instantly, type Working } from '../../plan/working.js';
import { JsonText } from '../json/scan.js';
import type { Options } from '../../settings/options.js';
import type { Settings } from '../../settings/settings.js';
import type { InputFile } from '../../storage/input-file.js';
import { threadsFor } from '../../threads/pool.js';
import { defineLongTask, runTasks } from '../../threads/tasks.js';
import { type DataType, STRING, VOID } from '../../types/data-type.js';
import { ignoresCorruptFiles, untilDamage } from '../skipping.js';
import { textOf } from '../text/encoding.js';
import { dealStretches } from '../text/stretches.js';
import { dialectOf } from './dialect.js';
import { CsvInferrer, type Findings } from './infer.js';
import { csvOptionsOf } from './options.js';
import { type CsvPart, partsOf, unlessFaulty } from './parts.js';
import { PlainColumns } from './plain-columns.js';
import { type Reading, RecordReader, withReader } from './record-reader.js';
import { Relay } from './relay.js';

const INFERENCE_STEP = 1 << 14;

/** Some whole files, or a part of one. */
interface Share {
  readonly files: readonly InputFile[];
  readonly part?: CsvPart;
}

interface Assignment extends Share {
  /** The type of each column so far. */
  readonly seeds: readonly DataType[];
  readonly options: Options;
  readonly settings: Settings;
}

/** The kernel passes over the cells that fit a column's type so far, and the inferrer sees the others. */
function* learnFrom(reader: RecordReader, inferrer: CsvInferrer): Working {
  const { plain, table, plainBefore } = reader;
  const { seen } = inferrer;
  const columns = plain && new PlainColumns(plain, reader.csv);
  const memory = plain && new JsonText(plain.workspace.bytes, false);
  function addPlain(first: number, end: number): void {
    if (!columns || !memory || first === end) return;
    for (let column = Math.min(seen.length, plain.widest) - 1; column >= 0; column--) {
      for (let row = first; seen[column] !== STRING; row++) {
        // A cell that fits a decimal may still widen it.
        row = columns.parse(column, seen[column].kind === 'decimal' ? VOID : seen[column], row, end);
        if (row === end) break;
        inferrer.addCell(column, memory, plain.word(Region.cellStart), plain.word(Region.cellEnd));
      }
    }
  }
  while (reader.advance(INFERENCE_STEP)) {
    columns?.prepare(seen.filter((type) => type !== STRING).length);
    let done = 0;
    for (let first = 0, end = 0; first < table.records; first = end) {
      addPlain(done, (done = plainBefore[first]));
      while (plainBefore[end] === done) end++;
      inferrer.add(table, seen.length, first, end);
    }
    addPlain(done, plain?.records ?? 0);
    yield;
  }
}

function* findingsInFiles({ files, seeds, options, settings }: Assignment): Working<Findings> {
  const inferrer = new CsvInferrer(csvOptionsOf(options, settings, true), seeds);
  const width = seeds.length;
  for (const file of files) {
    yield* untilDamage(options, settings, function* () {
      const text = textOf(file, options, settings.threads);
      const reader = new RecordReader(text, dialectOf(text, options, settings, width), { width });
      try {
        if (reader.csv.header) reader.nextRecord();
        yield* learnFrom(reader, inferrer);
      } finally {
        reader.close();
      }
    });
  }
  return inferrer.findings;
}

function findingsInPart({ files: [file], seeds, options, settings }: Assignment, part: CsvPart): Findings {
  const text = textOf(file, options);
  const relay = new Relay(text, part, options, settings);
  const attempt = (reading: Reading) =>
    withReader(text, relay.dialect, { ...reading, width: seeds.length }, (reader) => {
      const inferrer = new CsvInferrer(reader.csv, seeds);
      try {
        if (part.index === 0 && reader.csv.header) reader.nextRecord();
        // Other threads wait for a part, so it does not pause.
        finished(learnFrom(reader, inferrer));
        return { reader, inferrer };
      } catch (error) {
        return { error };
      }
    });
  const { outcome, start } = relay.settle(attempt);
  if (!outcome.reader) throw outcome.error;
  relay.handOn(start, outcome.reader);
  return outcome.inferrer.findings;
}

const INFERENCE = defineLongTask('CSV inference', function* (assignment: Assignment): Working<Findings> {
  const { part, seeds, options, settings } = assignment;
  if (!part) return yield* findingsInFiles(assignment);
  const findings = yield* untilDamage(options, settings, () => instantly(findingsInPart(assignment, part)));
  return findings ?? { seen: seeds, hasWidenedDates: false };
});

/** Parts wait for one another, so they are the small ones of a scan, and only whole files are dealt. */
function sharesOf(
  all: readonly InputFile[],
  threads: number,
  partsIn: (file: InputFile) => CsvPart[] | undefined,
): Share[] {
  if (threads < 2) return [{ files: all }];
  return dealStretches(all, threads, () => false).flatMap((stretches): Share[] => {
    const files = stretches.map(({ file }) => file);
    const parts = files.length === 1 ? unlessFaulty(() => partsIn(files[0])) : undefined;
    return parts?.map((part) => ({ files, part })) ?? [{ files }];
  });
}

/** The types of the first `width` columns, as one pass over the files in order gives them. */
export function* inferTypes(
  files: readonly InputFile[],
  width: number,
  options: Options,
  settings: Settings,
): Working<DataType[]> {
  const inferrer = new CsvInferrer(csvOptionsOf(options, settings, true), Array<DataType>(width).fill(VOID));
  const threads = threadsFor(files, settings.threads);
  // Damage ends a file, however many threads read it.
  const shares = sharesOf(files, threads, (file) =>
    ignoresCorruptFiles(options, settings) ? undefined : partsOf(textOf(file, options), options, settings, width),
  );
  // A round ends at findings that cannot be used, and the next begins with that share and all that is known by then.
  for (let done = 0; done < shares.length;) {
    const seeds = [...inferrer.seen];
    // A first part is soon read, and spares every other the work of finding out which columns are strings.
    const round = done === 0 && shares[0].part ? shares.slice(0, 1) : shares.slice(done);
    const assignments = round.map((share) => ({ ...share, seeds, options, settings }));
    yield* runTasks(INFERENCE, assignments, threads, (findings) => {
      const isUsed = inferrer.follow(seeds, findings);
      if (isUsed) done++;
      return instantly(isUsed);
    });
  }
  return inferrer.types;
}
