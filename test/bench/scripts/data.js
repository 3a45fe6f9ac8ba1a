// The files that whole scripts read: a web site's visits in every format, readings with few of many fields, and articles.
import fs from 'node:fs';
import path from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { seededRandom } from '../../harness/random.js';
import { madeOnce } from '../data.js';
import { sqlText } from '../engines/duckdb.js';

const LINES_AT_ONCE = 10_000;

const COUNTRIES = ['Sverige', 'España', 'Österreich', '日本', 'Україна', 'Brasil', 'Ireland', 'Türkiye', 'Ghana'];
const WORDS = ['the', 'rivière', '"quoted"', 'straße', 'данные', 'line\nbreak', 'C:\\temp', '表', 'measurement', 'of'];

function makers({ below, chance, fraction, pick }) {
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  const popular = (count) => Math.floor(fraction() ** 3 * count);
  const page = () => ({
    path: `/docs/${popular(40)}/page-${popular(900)}`,
    seconds: below(600),
    scrolled: below(1001) / 1000,
  });
  return {
    visit: (id) => ({
      id,
      at: new Date(Date.UTC(2026, 0) + 9000 * id + below(9000)).toISOString(),
      visitor: {
        key: `v${below(300_000).toString(36)}`,
        region: `${pick(COUNTRIES)} ${below(60)}`,
        returning: chance(0.4),
      },
      labels: some(5, () => `label-${popular(20_000)}`),
      pages: chance(0.03) ? null : some(7, page),
      search: chance(0.2) ? some(8, () => pick(WORDS)).join(' ') : null,
    }),
    reading: (id) => ({
      id,
      station: `station ${below(500)}`,
      ...Object.fromEntries(some(30, () => [`sensor_${popular(400)}`, below(100_000) / 100])),
    }),
    article: (id) => ({ id, section: `section ${below(30)}`, body: some(900, () => pick(WORDS)).join(' ') }),
  };
}

function writeLines(file, count, make) {
  for (let start = 0; start < count; start += LINES_AT_ONCE) {
    const lines = Array.from({ length: Math.min(LINES_AT_ONCE, count - start) }, (_, i) =>
      JSON.stringify(make(start + i)),
    );
    fs.appendFileSync(file, `${lines.join('\n')}\n`);
  }
}

/** DuckDB writes the other formats, so that no reader meets only files of our own. */
async function generate(folder, size) {
  const { visit, reading, article } = makers(seededRandom(1));
  writeLines(path.join(folder, 'visits.jsonl'), size, visit);
  writeLines(path.join(folder, 'readings.jsonl'), Math.ceil(size / 2), reading);
  writeLines(path.join(folder, 'articles.jsonl'), Math.ceil(size / 20), article);
  const at = (name) => sqlText(path.join(folder, name));
  const half = (parts) => `(SELECT *, id // ${Math.ceil(size / 2 / parts)} AS part FROM visits WHERE id < ${size / 2})`;
  const duckdb = await (await DuckDBInstance.create()).connect();
  await duckdb.run(`
    CREATE TABLE visits AS FROM ${at('visits.jsonl')};
    COPY visits TO ${at('visits.parquet')};
    COPY visits TO ${at('visits.zstd.parquet')} (COMPRESSION zstd);
    COPY ${half(1)} TO ${at('visits.json')} (FORMAT json, ARRAY);
    COPY ${half(1)} TO ${at('visits.jsonl.gz')} (FORMAT json);
    COPY ${half(1500)} TO ${at('hours')} (FORMAT parquet, PARTITION_BY part);
    COPY (SELECT id, "at", visitor.region, array_to_string(labels, ' ') AS labels, search, to_json(pages) AS pages
      FROM visits) TO ${at('visits.csv')}`);
  fs.mkdirSync(path.join(folder, 'days'));
  for (let day = 0; day < 50; day++)
    await duckdb.run(`COPY (FROM ${half(50)} WHERE part = ${day}) TO ${at(`days/${day}.jsonl.gz`)} (FORMAT json)`);
  duckdb.closeSync();
}

export const scriptFolder = (size) => madeOnce(`visits-${size}`, (folder) => generate(folder, size));
