// Writes the generated parts of the manual. Each lies between two comments, the first of which names it.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { PAGES, ROOT } from '../harness/samples.js';
import { functionList } from './function-list.js';
import { optionTables } from './option-tables.js';

const PART = /(<!-- `npm run manual` writes this: (\w+)(?: options)? -->\n)[^]*?(<!-- end -->)/g;

/** Each page that has generated parts, with its text as it is and as it should be. */
export function generatedPages() {
  const tableOf = optionTables();
  const filled = (_, start, name, end) =>
    `${start}\n${name === 'functions' ? functionList() : tableOf(name)}\n\n${end}`;
  return PAGES.map((page) => ({ page, text: fs.readFileSync(path.join(ROOT, page), 'utf8') }))
    .filter(({ text }) => text.search(PART) >= 0)
    .map(({ page, text }) => ({ page, text, fresh: text.replace(PART, filled) }));
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const { page, fresh } of generatedPages()) fs.writeFileSync(path.join(ROOT, page), fresh);
