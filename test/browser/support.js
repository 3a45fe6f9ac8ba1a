import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';

export const POLICY = "default-src 'none'; script-src 'self'; style-src 'self'";

const CONTENT_TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function chromiumPath() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    names.map((name) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM || onPath.find((file) => fs.existsSync(file));
  if (!found) throw new Error('There is no Chromium on PATH. Install one, or set CHROMIUM to its executable.');
  return found;
}

/**
 * Serves `files`, a map from names to contents, and opens its index.html in Chromium for the tests of one file. A test
 * fails if the page breaks its content security policy, throws, or logs an error.
 */
export function openPage(files) {
  const tab = { page: undefined, logged: [], faults: [] };
  const server = http.createServer(({ url }, response) => {
    const content = files.get(url.slice(1));
    response.writeHead(content ? 200 : 404, { 'content-type': CONTENT_TYPES[path.extname(url)] ?? 'text/plain' });
    response.end(content);
  });
  let browser;

  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    browser = await chromium.launch({ executablePath: chromiumPath(), args: FLAGS });
    const page = (tab.page = await browser.newPage());
    page.on('pageerror', (error) => tab.faults.push(error.message));
    page.on('console', (message) => (message.type() === 'error' ? tab.faults : tab.logged).push(message.text()));
    // A violation that the code catches is not logged.
    await page.addInitScript(() =>
      addEventListener('securitypolicyviolation', (event) => console.error(`Violates ${event.violatedDirective}`)),
    );
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
  }, 120_000);

  afterEach(async () => {
    // Violations are reported in a later task.
    await tab.page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
    tab.logged.length = 0;
    expect(tab.faults.splice(0)).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    server.close();
  });
  return tab;
}
