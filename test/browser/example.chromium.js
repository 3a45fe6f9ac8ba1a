// Drives the page in docs/examples/browser.
import fs from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { openPage, POLICY } from './support.js';

const read = (name) => fs.readFileSync(new URL(`../../docs/examples/browser/${name}`, import.meta.url));
const tab = openPage(new Map(['index.html', 'style.css', 'dist/main.js'].map((name) => [name, read(name)])));

const field = (label) => tab.page.getByLabel(label);
const paste = (value) => field(/^JSON/).fill(typeof value === 'string' ? value : JSON.stringify(value));
const eventually = (look) => expect.poll(look, { timeout: 30_000 });
const textOf = (role) => eventually(() => tab.page.getByRole(role).textContent());
/** The names, then the rows. */
const table = () =>
  eventually(() =>
    tab.page.$$eval('tr', (rows) => rows.map(({ cells }) => [...cells].map((cell) => cell.firstChild.data).join(' '))),
  );

beforeEach(() => tab.page.reload());

test('the page is under the strict policy', async () => {
  expect(await tab.page.getAttribute('meta[http-equiv=Content-Security-Policy]', 'content')).toBe(POLICY);
});

test('it opens with a flattened sample', async () => {
  await table().toEqual([
    'customer_city customer_name id items_qty items_sku tags',
    'Oslo Ann 1 2 pen new',
    'Oslo Ann 1 2 pen gift',
    'Oslo Ann 1 1 ink new',
    'Oslo Ann 1 1 ink gift',
    'null Bo 2 5 pad null',
    'Lima Cy 3 null null gift',
  ]);
  await textOf('status').toBe('6 rows, 6 columns');
});

test('each option takes effect', async () => {
  await paste({ a: [1, 2], s: { b: ['x', 'y'] } });
  await table().toEqual(['a s_b', '1 x', '1 y', '2 x', '2 y']);
  await field('Sibling arrays').selectOption('zip');
  await field('Separator').fill('.');
  await table().toEqual(['a s.b', '1 x', '2 y']);
  await field('Explode only').fill('s.b');
  await field('Add position columns').check();
  await table().toEqual(['a s.b.pos s.b', '[1,2] 0 x', '[1,2] 1 y']);
  await field('Explode arrays').uncheck();
  await table().toEqual(['a s.b', '[1,2] ["x","y"]']);
  await field('Depth').fill('0');
  await table().toEqual(['a s', '[1,2] {"b":["x","y"]}']);
});

test('JSON Lines, with every digit of a large number', async () => {
  await paste('{"n": 9007199254740993}\n{"n": 2}\n');
  await table().toEqual(['n', '9007199254740993', '2']);
});

test('markup in keys, values and errors stays text', async () => {
  const markup = '<img src=x onerror=alert(1)>';
  await paste({ [markup]: '<b>`a.b`</b>' });
  await table().toEqual([markup, '<b>`a.b`</b>']);
  expect(await tab.page.locator('img, b').count()).toBe(0);
  await paste({ [markup]: { a: 1 }, [`${markup}_a`]: 2 });
  await textOf('alert').toContain(markup);
  expect(await tab.page.locator('img').count()).toBe(0);
});

test('an error takes the place of the table until it is mended', async () => {
  await paste('{"a": [1, 2}');
  await textOf('alert').toMatch(/^The record at line 1 .*\n\[MALFORMED_RECORD_IN_PARSING/);
  await table().toEqual([]);
  await paste('{"a": [1, 2]}');
  await table().toEqual(['a', '1', '2']);
  await textOf('alert').toBe('');
  await paste(' ');
  await textOf('status').toBe('Paste some JSON above.');
});

test('a trillion combinations and many columns are cut short', async () => {
  const list = Array.from({ length: 1000 }, (_, i) => i);
  await paste({ a: list, b: list, c: list, d: list, wide: { ...list.slice(0, 150) } });
  await textOf('status').toBe('the first 200 rows, the first 100 columns');
  expect(await tab.page.locator('td').count()).toBe(200 * 100);
});
