// Writes the JavaScript of dist/. A few chunks load several times faster than hundreds of modules.
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { kernelModule } from './kernels.js';
import { isAssembly, SOURCE_FOLDER, sourceFiles } from './source-files.js';

/** What users import. Each is built for Node, for bundlers that aim at Node, and for browsers. */
const LIBRARY = {
  index: 'src/index.ts',
  functions: 'src/functions/index.ts',
  testing: 'src/testing/index.ts',
};
const NODE_ONLY = {
  cli: 'src/cli/main.ts',
  'query-thread': 'src/engine/query-thread.ts',
  'connect-thread': 'src/connect/thread/connect-thread.ts',
  supervisor: 'src/platform/supervisor.ts',
};

/** A plugin that takes the files of src/platform whose names match from its folder browser/ instead. */
const twinsOf = (names) => ({
  name: 'twins',
  setup: (builder) =>
    builder.onResolve({ filter: new RegExp(`/platform/${names}\\.js$`) }, (request) => ({
      path: path.join(SOURCE_FOLDER, 'platform/browser', `${path.basename(request.path, '.js')}.ts`),
    })),
});

/** A plugin that gives each `kernel:NAME` the text that `moduleOf` makes of its name. */
const kernelsFrom = (moduleOf) => ({
  name: 'kernels',
  setup(builder) {
    builder.onResolve({ filter: /^kernel:/ }, (request) => ({ path: request.path.split(':')[1], namespace: 'kernel' }));
    builder.onLoad({ filter: /./, namespace: 'kernel' }, async ({ path: name }) => ({
      contents: await moduleOf(name),
    }));
  },
});
const compiled = {};
const kernelNamed = (name) => (compiled[name] ??= kernelModule(name));
const KERNELS = kernelsFrom(kernelNamed);
/** A strict page reports any attempt at WebAssembly, so a browser gets only the kernels that have no general form. */
const BROWSER_KERNELS = kernelsFrom((name) =>
  ['compress', 'parquet-write'].includes(name) ? kernelNamed(name) : "export default '';",
);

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
  build({ ...NODE, entryPoints: { ...LIBRARY, ...NODE_ONLY }, plugins: [KERNELS] }),
  build({
    ...NODE,
    entryPoints: LIBRARY,
    entryNames: '[name].bundler',
    sourcemap: false,
    plugins: [KERNELS, twinsOf('packages')],
  }),
  build({ ...BROWSER, entryPoints: LIBRARY, plugins: [BROWSER_KERNELS, twinsOf('[^/]+')] }),
]);

// esbuild turns each top-level const into a var, which V8 must then read anew in every pass of a hot loop.
const declaredWithLet = new Set(
  sourceFiles()
    .filter((file) => !isAssembly(file))
    .flatMap((file) => [...readFileSync(file, 'utf8').matchAll(/^(?:export )?let (\w+)/gm)].map(([, name]) => name)),
);
const isVariable = (name) => declaredWithLet.has(name) || declaredWithLet.has(name.replace(/\d+$/, ''));
const withConstants = (code) =>
  code.replace(/^var (\w+) = (?!(?:\/\* @__PURE__ \*\/ )?\(\()/gm, (line, name) =>
    isVariable(name) ? line : `const ${name} = `,
  );

// It also renames a class that mentions itself, and `_DataFrame` would show in stack traces and logs.
const withClassNames = (code) =>
  [...code.matchAll(/^var (\w+) = class _\1\b/gm)].reduce(
    (text, [, name]) => text.replace(new RegExp(`\\b_${name}\\b`, 'g'), name),
    code,
  );

// One character above ASCII in a comment makes Node decode the whole file slowly, and V8 hold it at twice the size.
const withAsciiComments = (code) =>
  code.replace(/^ *(?:\/\*\*|\* |\/\/).*/gm, (line) => line.replace(/[\x80-\uffff]/g, '?'));

rmSync('dist', { recursive: true, force: true });
for (const file of builds.flatMap(({ outputFiles }) => outputFiles)) {
  mkdirSync(path.dirname(file.path), { recursive: true });
  writeFileSync(
    file.path,
    file.path.endsWith('.js') ? withAsciiComments(withConstants(withClassNames(file.text))) : file.text,
  );
}
chmodSync('dist/cli.js', 0o755);
