// Writes the JavaScript of dist/. A few chunks load several times faster than hundreds of modules.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { sourceFiles } from './source-files.js';

rmSync('dist', { recursive: true, force: true });
const { outputFiles } = await build({
  write: false,
  entryPoints: {
    index: 'src/index.ts',
    functions: 'src/functions/index.ts',
    'query-thread': 'src/engine/parallel/query-thread.ts',
    'connect-thread': 'src/connect/thread/connect-thread.ts',
    supervisor: 'src/platform/supervisor.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  sourcemap: true,
  sourcesContent: false,
  logLevel: 'warning',
});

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

mkdirSync('dist');
for (const { path, text } of outputFiles) writeFileSync(path, path.endsWith('.js') ? withConstants(text) : text);
