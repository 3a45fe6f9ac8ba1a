import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SparkError } from '../../src/errors/errors.js';
import { outlineOf, parseStatement } from '../../src/sql/parse.js';
import { seededRandom } from '../harness/random.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 4000);
const CASES = new URL('../cases/queries/', import.meta.url);
const ODD_PIECES = ['', "'", '`', '/*', '?', ':a', '1e999', '1e-999BD', 'INTERVAL', 'constructor', '\\', '😀'];

const { below, pick } = seededRandom(7);
const statements = readdirSync(CASES)
  .filter((name) => name.endsWith('.sql'))
  .flatMap((name) => readFileSync(new URL(name, CASES), 'utf8').split('\n'))
  .filter((line) => line.endsWith(';'))
  .map((line) => line.match(/\w+|'[^']*'|[^\w\s(),]+|\S/g) as string[]);

/** A statement with a few tokens dropped, or replaced by those of another. */
function mutated(): string {
  const tokens = [...pick(statements)];
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const other = pick(statements);
    const start = below(other.length);
    const added = below(5) ? other.slice(start, start + below(4)) : [pick(ODD_PIECES)];
    tokens.splice(below(tokens.length + 1), below(3), ...added);
  }
  return tokens.join(' ');
}

test('a damaged statement is parsed, or refused with a coded error', () => {
  const crashes: string[] = [];
  let parsed = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const sql = mutated();
    try {
      parseStatement(sql);
      parsed++;
    } catch (error) {
      if (!(error instanceof SparkError)) crashes.push(`${sql}: ${String(error)}`);
    }
  }
  expect(crashes).toEqual([]);
  expect(parsed).toBeGreaterThan(ROUNDS / 50);
});

test('a statement with files in it parses just as it does with names in their place', () => {
  let withFiles = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const sql = mutated().replace(/(FROM|JOIN|TABLE) \w+/g, (words, first: string) =>
      below(2) ? `${first} 'f'` : words,
    );
    const { files, fault } = outlineOf(sql);
    if (fault) continue;
    const named = files.reduceRight((text, { start, end }) => `${text.slice(0, start)}\`f\`${text.slice(end)}`, sql);
    expect(() => parseStatement(named), sql).not.toThrow();
    if (files.length === 0) continue;
    withFiles++;
    expect(() => parseStatement(sql), sql).toThrow(SparkError);
  }
  expect(withFiles).toBeGreaterThan(ROUNDS / 500);
});
