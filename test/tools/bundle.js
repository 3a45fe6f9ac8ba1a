// Writes the JavaScript of dist/. A few chunks load several times faster than hundreds of modules.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { SOURCE_FOLDER, sourceFiles } from './source-files.js';

/** What users import. Each has a build for Node and one for browsers. */
const LIBRARY = {
  index: 'src/index.ts',
  functions: 'src/functions/index.ts',
};
const NODE_ONLY = {
  'query-thread': 'src/engine/parallel/query-thread.ts',
  'connect-thread': 'src/connect/thread/connect-thread.ts',
  supervisor: 'src/platform/supervisor.ts',
};

/** A plugin that decides what an import of a file in src/platform stands for. */
const platformFiles = (resolve) => ({
  name: 'platform',
  setup: (builder) =>
    builder.onResolve({ filter: /\/platform\/[\w-]+\.js$/ }, (request) => resolve(path.basename(request.path, '.js'))),
});
// "imports" in package.json then chooses between loading on first use and what a user's bundler can follow.
const packagesApart = platformFiles((name) => (name === 'packages' ? { path: '#packages', external: true } : null));
const browserTwins = platformFiles((name) => ({ path: path.join(SOURCE_FOLDER, 'platform/browser', `${name}.ts`) }));

const COMMON = {
  write: false,
  bundle: true,
  splitting: true,
  format: 'esm',
  packages: 'external',
  sourcemap: true,
  sourcesContent: false,
  logLevel: 'warning',
};
const NODE = { ...COMMON, outdir: 'dist', platform: 'node', target: 'node20' };
const BROWSER = { ...COMMON, outdir: 'dist/browser', platform: 'browser', target: 'es2023' };

const builds = await Promise.all([
  build({ ...NODE, entryPoints: { ...LIBRARY, ...NODE_ONLY }, plugins: [packagesApart] }),
  build({ ...NODE, entryPoints: ['src/platform/packages.ts'] }),
  build({ ...BROWSER, entryPoints: LIBRARY, plugins: [browserTwins] }),
  build({ ...BROWSER, entryPoints: ['src/platform/browser/packages.ts'] }),
]);

// esbuild turns each top-level const into a var, which V8 must then read anew in every pass of a hot loop.
const declaredWithLet = new Set(
  sourceFiles().flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/^(?:export )?let (\w+)/gm)].map(([, name]) => name),
  ),
);
const isVariable = (name) => declaredWithLet.has(name) || declaredWithLet.has(name.replace(/\d+$/, ''));
const withConstants = (code) =>
  code.replace(/^var (\w+) = (?!\/\* @__PURE__ \*\/ \(\()/gm, (line, name) =>
    isVariable(name) ? line : `const ${name} = `,
  );

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/browser', { recursive: true });
for (const file of builds.flatMap(({ outputFiles }) => outputFiles)) {
  writeFileSync(file.path, file.path.endsWith('.js') ? withConstants(file.text) : file.text);
}
