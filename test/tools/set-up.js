// Installs the dependencies if any is missing, so that each npm script works alone in a fresh clone.
import { execSync } from 'node:child_process';
import fs from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const names = Object.keys({ ...dependencies, ...devDependencies });

if (!names.every((name) => fs.existsSync(`node_modules/${name}/package.json`))) {
  console.error('Installing dependencies…');
  execSync('npm install --include=dev --no-save --ignore-scripts --no-audit --no-fund --loglevel=error', {
    stdio: ['ignore', process.stderr, process.stderr],
  });
}
