// Compiles the AssemblyScript of src/kernels/assembly, for the bundler and for vitest.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { SOURCE_FOLDER } from './source-files.js';

const ASSEMBLY = path.join(SOURCE_FOLDER, 'kernels/assembly');
const CACHE = path.join(SOURCE_FOLDER, '../node_modules/.cache/flintframe-kernels');

/** Two pages of static data are what `Memory.firstFree` allows. Kernels allocate nothing, and never abort. */
const FLAGS =
  '-O3 --noAssert --enable simd --runtime stub --use abort= --importMemory --noExportMemory --initialMemory 2 --debug'.split(
    ' ',
  );

/** Prettier and ESLint refuse a decorator on a function, so the source has `// @inline` in its place. */
const sourceOf = (file) => fs.readFileSync(file, 'utf8').replace(/^( *)\/\/ @inline$/gm, '$1@inline');

/** The text of a file and of all that it imports, by path. */
function sourcesFrom(file, sources = new Map()) {
  if (sources.has(file)) return sources;
  sources.set(file, sourceOf(file));
  for (const [, target] of sources.get(file).matchAll(/from '(\.[^']+)\.js'/g))
    sourcesFrom(path.resolve(file, '..', `${target}.ts`), sources);
  return sources;
}

async function compile(entry, sources) {
  const { default: asc } = await import('assemblyscript/asc');
  let code;
  const { error, stderr } = await asc.main([entry, '--baseDir', SOURCE_FOLDER, '--outFile', 'out.wasm', ...FLAGS], {
    readFile: (name) => sources.get(path.resolve(SOURCE_FOLDER, name))?.replace(/(from '[^']+)\.js'/g, "$1'") ?? null,
    writeFile: (_, contents) => void (code = contents),
  });
  // A function that cannot be inlined only draws a warning.
  if (error || String(stderr).includes('WARNING')) throw new Error(`${entry} does not compile.\n${stderr}`);
  return Buffer.from(code).toString('base64');
}

/** What `kernel:NAME` stands for: a module whose default export is the WebAssembly in base64. */
export async function kernelModule(name) {
  const entry = path.join(ASSEMBLY, name, 'index.ts');
  const sources = sourcesFrom(entry);
  const compiler = fs.readFileSync(path.join(CACHE, '../../assemblyscript/package.json'));
  const digest = createHash('sha256')
    .update([compiler, FLAGS, ...sources.values()].join())
    .digest('hex');
  const cached = path.join(CACHE, `${name}-${digest.slice(0, 16)}`);
  if (!fs.existsSync(cached)) {
    const code = await compile(path.relative(SOURCE_FOLDER, entry).replaceAll(path.sep, '/'), sources);
    fs.mkdirSync(CACHE, { recursive: true });
    fs.writeFileSync(`${cached}.${process.pid}`, code);
    fs.renameSync(`${cached}.${process.pid}`, cached);
  }
  return `export default '${fs.readFileSync(cached, 'utf8')}';`;
}
