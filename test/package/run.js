// Packs the package, installs it outside the checkout, and runs each file of checks/ on it, or those that are named.
//
//   npm run test:package -- [--keep FOLDER] [CHECK…]
//
// With --keep, the tools stay installed in that folder for the next run.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { elsewhere, npm, ROOT } from './support.js';

const { values, positionals } = parseArgs({ options: { keep: { type: 'string' } }, allowPositionals: true });
const all = fs.readdirSync(path.join(import.meta.dirname, 'checks')).map((file) => path.basename(file, '.js'));

/** Two copies of project/: `bare` has only the package and what that brings, and `project` has the tools too. */
function install(folder) {
  const [bare, project] = ['bare', 'project'].map((name) => path.join(folder, name));
  for (const copy of [bare, project]) fs.cpSync(path.join(import.meta.dirname, 'project'), copy, { recursive: true });
  const packed = npm(ROOT, 'pack', '--silent', '--pack-destination', folder).stdout.split('\n').at(-1);
  const tarball = path.join(folder, packed);
  fs.writeFileSync(path.join(bare, 'package.json'), '{}');
  fs.rmSync(path.join(bare, 'package-lock.json'));
  for (const copy of [bare, project]) {
    fs.rmSync(path.join(copy, 'node_modules/flintframe'), { recursive: true, force: true });
    npm(copy, 'install', '--no-save', '--ignore-scripts', tarball);
  }
  return { bare, project, tarball };
}

async function checkIn(folder) {
  const places = install(folder);
  for (const name of positionals.length > 0 ? positionals : all) {
    const start = performance.now();
    try {
      await (await import(`./checks/${name}.js`)).check(places);
      console.log(`✓ ${name} (${Math.round((performance.now() - start) / 1000)} s)`);
    } catch (error) {
      console.error(`✗ ${name}\n${error.stack}`);
      process.exitCode = 1;
    }
  }
}

await (values.keep ? checkIn(path.resolve(values.keep)) : elsewhere(checkIn));
