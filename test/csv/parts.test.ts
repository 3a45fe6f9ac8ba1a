// A file that is read in parts must give what it gives when read whole.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { SparkSession } from 'flintframe';
import { afterEach, expect, test, vi } from 'vitest';
import { CsvInferrer } from '../../src/formats/csv/infer.js';
import { csvOptionsOf } from '../../src/formats/csv/options.js';
import type { CsvPart } from '../../src/formats/csv/parts.js';
import { Relay } from '../../src/formats/csv/relay.js';
import { CsvTokenizer } from '../../src/formats/csv/tokenizer.js';
import type { MalformedLog } from '../../src/formats/format.js';
import { TextFile } from '../../src/formats/text/text-file.js';
import type { Source } from '../../src/plan/source.js';
import { finished } from '../../src/plan/working.js';
import { openSource } from '../../src/sources/open.js';
import { scanSplit, type Split } from '../../src/sources/split.js';
import { parseDataType } from '../../src/sql/parse.js';
import { type StructType, VOID } from '../../src/types/data-type.js';
import { everything, folderOf, rowsIn, rowsOf, settings, watchWarnings } from '../json/support.js';
import { dice, outcomeOf, randomFile, rounds } from './random-files.js';

afterEach(() => void vi.restoreAllMocks());

function useRangesOf(bytes: number): void {
  vi.spyOn(TextFile.prototype, 'ranges').mockImplementation(function (this: TextFile) {
    const count = Math.ceil(this.file.size / bytes);
    return Array.from({ length: count }, (_, i) => ({
      start: i * bytes,
      end: i < count - 1 ? (i + 1) * bytes : Infinity,
    }));
  });
}

function openFile(content: string | Uint8Array, options: Record<string, string>, schema: string): Source {
  const paths = [folderOf({ 'a.csv': content })];
  return openSource({ format: 'csv', paths, options, schema: (parseDataType(schema) as StructType).fields }, settings);
}

const splitsOf = (source: Source) => finished(source.splits!(everything(source), settings)) as Split[];

/** With `isAlone`, no part hears from the one before it: each must guess, and then find out for itself. */
function rowsInParts(source: Source, isAlone: boolean): unknown[] {
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  const logs: MalformedLog[] = [];
  const rows = splitsOf(source).flatMap((split, i) => {
    if (isAlone) (split.part as CsvPart | undefined)?.cutting.found.fill(0);
    return rowsIn(source, scanSplit(split, (logs[i] = { count: 0 })));
  });
  source.finish?.(logs);
  return rows;
}

test('seeded files, cut anywhere', () => {
  const [warnings, random] = [watchWarnings(), dice(2)];
  const settled = vi.spyOn(Relay.prototype, 'settle');
  for (let round = 0; round < rounds(120); round++) {
    const { content, options, schema } = randomFile(random, 30);
    useRangesOf(1 + Math.floor(content.length / (2 + random.below(6))));
    const source = openFile(content, options, schema);
    // Of two faults in one batch, either may be told.
    const inBatchesOfOne = () => rowsIn(source, source.scan(everything(source), { ...settings, batchSize: 1 }));
    const wholes = [() => rowsOf(source), inBatchesOfOne].map((step) => outcomeOf(warnings, step));
    for (const isAlone of [false, true]) {
      const note = JSON.stringify({ round, content: String(content), options, schema });
      const outcome = outcomeOf(warnings, () => rowsInParts(source, isAlone));
      expect(outcome, note).toEqual(wholes.find(({ error }) => error === outcome.error) ?? wholes[0]);
    }
  }
  expect(settled.mock.calls.length).toBeGreaterThan(rounds(500));
});

test('cells that look like records, and a file that escapes in both ways', () => {
  const warnings = watchWarnings();
  const content = `0,\n1,"\n${'2,b\r\n'.repeat(9)}"\r\n${'3,"a\\"b"\n4,"C:\\"\n5,"c\\"d"\n'.repeat(3)}`;
  const source = openFile(content, {}, 'n int, text string');
  const whole = outcomeOf(warnings, () => rowsOf(source));
  expect(whole).toMatchObject({ value: { length: 11 }, warnings: [expect.stringMatching(/line 14 does not escape/)] });
  for (const bytes of [5, 11, 17, 40]) {
    useRangesOf(bytes);
    expect(outcomeOf(warnings, () => rowsInParts(source, true))).toEqual(whole);
  }
});

test('what was found out is used again only while the file stays the same', () => {
  useRangesOf(8);
  const source = openFile('1,a\n2,b\n3,c\n4,d\n5,e\n', {}, 'n int, text string');
  const cuttingOf = () => (splitsOf(source)[0].part as CsvPart).cutting;
  expect(rowsInParts(source, false)).toHaveLength(5);
  expect(cuttingOf()).toBe(cuttingOf());
  writeFileSync(splitsOf(source)[0].file.path, '1,a\n2,"b\n3,c\n4,d"\n5,e\n');
  expect(rowsInParts(source, false)).toEqual([
    [1, 'a'],
    [2, 'b\n3,c\n4,d'],
    [5, 'e'],
  ]);
});

test('a part with more cells than it may hold back', () => {
  const names = Array.from({ length: 300 }, (_, i) => `c${i} tinyint`);
  const source = openFile(`1${','.repeat(299)}\n`.repeat(16_000), {}, names.join());
  const splits = splitsOf(source);
  expect(splits).toHaveLength(2);
  const lengths = splits.flatMap((split) => Array.from(scanSplit(split), ({ length }) => length));
  expect(lengths.reduce((sum, length) => sum + length)).toBe(16_000);
});

test('findings are joined only where one pass would give the same', () => {
  const { below, pick } = dice(3);
  const kinds = [
    '1 2024 9999999999 99999999999999999999 5. 1.5 1,5',
    '2024-01-01 +300000-01-01 2024-01-01T10:00 2024',
    'true x',
  ];
  let joined = 0;
  for (let round = 0; round < rounds(2000); round++) {
    const given = pick([{}, {}, { decimalseparator: ',' }, { dateformat: 'yyyy-MM-dd' }, { preferdate: 'false' }]);
    const csv = csvOptionsOf({ ...given, sep: ';' }, settings, true);
    const usual = pick(kinds);
    const [head, middle, tail] = [0, 1, 2].map(() =>
      Array.from({ length: below(3) }, () => pick((below(6) ? usual : pick(kinds)).split(' '))),
    );
    function after(cells: string[], seeds = [VOID] as CsvInferrer['seen']): CsvInferrer {
      const [inferrer, tokenizer] = [new CsvInferrer(csv, seeds), new CsvTokenizer(csv)];
      for (const cell of cells) tokenizer.read(Buffer.from(cell), 0, cell.length, 'record');
      inferrer.add(tokenizer.table, 1);
      return inferrer;
    }
    const [seeds, inferrer] = [after(head).seen, after([...head, ...middle])];
    const isJoined = inferrer.follow(seeds, structuredClone(after(tail, seeds).findings));
    const expected = after([...head, ...middle, ...(isJoined ? tail : [])]);
    expect(inferrer.seen, JSON.stringify([given, head, middle, tail])).toEqual(expected.seen);
    joined += Number(isJoined);
  }
  expect(joined).toBeGreaterThan(rounds(1500));
});

test('threads infer and read as one thread does', () => {
  const warnings = watchWarnings();
  const note = `"${'a ""b"",\n7,1,1,1,'.repeat(12)}"`;
  // A year alone is a timestamp after timestamps, and a number before them.
  const lines = Array.from({ length: 60_000 }, (_, i) => {
    const [early, late] = [i > 20_000 ? '2024-01-01T10:00' : '', i > 20_000 ? '2024' : ''];
    const [id, times] = [i === 59_000 ? '0.5' : i, i < 40_000 ? [early, late] : [late, early]];
    return i === 50_000 ? '1,,' : [id, ...times, note].join();
  });
  const text = (rows: string[]): string => `id,time,year,note\n${rows.join('\n')}\n`;
  const folder = folderOf({ 'a.csv': text(lines), 'b.csv.gz': gzipSync(text(lines.slice(0, 100))) });
  const [one, several] = [1, 3].map((threads) => {
    const spark = SparkSession.builder.master(`local[${threads}]`).create();
    const df = spark.read.csv(folder, { header: true, inferSchema: true });
    const rows = df.selectExpr('concat_ws("|", id, time, year, hash(note)) AS line').collect();
    return { types: df.dtypes, lines: rows.map((row) => row.get(0)).join('\n'), warnings: warnings.splice(0) };
  });
  expect(one.types.map(([, type]) => type)).toEqual(['double', 'timestamp', 'string', 'string']);
  expect(one.warnings).toEqual([expect.stringContaining(`line 650002 of ${join(folder, 'a.csv')} has 3 cells`)]);
  expect(several).toEqual(one);
});
