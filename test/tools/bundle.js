// Writes the JavaScript of dist/. A few chunks load several times faster than hundreds of modules.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { asCommonJs, REQUIRE } from './common-js.js';
import { COMPILED_IN, COMPILED_IN_FILES } from './compiled-in.js';
import { kernelModule } from './kernels.js';
import { isAssembly, SOURCE_FOLDER, sourceFiles } from './source-files.js';

/** What users import. Each is built for Node and for browsers. */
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
  installed: 'src/platform/placement/installed.ts',
};
/** The only ES modules for Node that hold any code. `imports` in package.json says who takes them. */
const MODULES = ['src/platform/placement/bundled.ts', 'src/platform/placement/early-arrow.ts'];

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

const INSTALLED_APART = {
  name: 'installed',
  setup: (builder) =>
    builder.onResolve({ filter: /\/installed\.js$/ }, () => ({ path: './installed.cjs', external: true })),
};

const COMMON = {
  write: false,
  bundle: true,
  splitting: true,
  format: 'esm',
  packages: 'external',
  logLevel: 'warning',
};
const NODE = { ...COMMON, outdir: 'dist/node', platform: 'node', target: 'node20' };
const BROWSER = { ...COMMON, outdir: 'dist/browser', platform: 'browser', target: 'es2023' };

const builds = await Promise.all([
  build({
    ...NODE,
    entryPoints: { ...LIBRARY, ...NODE_ONLY },
    outExtension: { '.js': '.cjs' },
    define: { require: REQUIRE },
    inject: ['src/platform/globals.ts'],
    metafile: true,
    plugins: [KERNELS, COMPILED_IN],
  }),
  build({ ...NODE, entryPoints: MODULES, splitting: false, plugins: [INSTALLED_APART] }),
  build({ ...BROWSER, entryPoints: LIBRARY, plugins: [BROWSER_KERNELS, COMPILED_IN, twinsOf('[^/]+')] }),
]);

// esbuild turns each top-level const into a var, which V8 must then read anew in every pass of a hot loop.
const declaredWithLet = new Set(
  sourceFiles()
    .filter((file) => !isAssembly(file))
    .concat(COMPILED_IN_FILES)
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

// webpack's minifier (5.114) can take a bare `let x;` for a constant, and drop what a closure assigns to it.
const withInitialValues = (code) =>
  code.replace(/(?<=^ +let )[\w, ]+(?=;$)/gm, (names) => names.replace(/\w+/g, '$& = void 0'));

// One character above ASCII in a comment makes Node decode the whole file slowly, and V8 hold it at twice the size.
const withAsciiComments = (code) =>
  code.replace(/^ *(?:\/\*\*|\* |\/\/).*/gm, (line) => line.replace(/[\x80-\uffff]/g, '?'));

/** What `import` gets in Node. It holds nothing of its own, so a program that also uses `require` has one of everything. */
function wrapperOf(name) {
  const { exports } = builds[0].metafile.outputs[`dist/node/${name}.cjs`];
  // A name may be a reserved word, such as typeof.
  return `import '#early-arrow';
import { ${name} as load } from './node/entries.cjs';
const { ${exports.map((each) => `${each}: _${each}`).join(', ')} } = load();
export { ${exports.map((each) => `_${each} as ${each}`).join(', ')} };
`;
}

rmSync('dist', { recursive: true, force: true });
for (const file of builds.flatMap(({ outputFiles }) => outputFiles)) {
  const code = withAsciiComments(withInitialValues(withConstants(withClassNames(file.text))));
  mkdirSync(path.dirname(file.path), { recursive: true });
  writeFileSync(file.path, file.path.endsWith('.cjs') ? asCommonJs(code) : code);
}
for (const name of Object.keys(LIBRARY)) writeFileSync(`dist/${name}.js`, wrapperOf(name));
// Node scans any CommonJS file that is imported, slowly, so the wrappers import only this small one.
const loaders = Object.keys(LIBRARY).map((name) => `exports.${name} = () => require('./${name}.cjs');\n`);
writeFileSync('dist/node/entries.cjs', loaders.join(''));
writeFileSync('dist/node/nothing.js', 'export {};\n');
writeFileSync('dist/cli.js', "#!/usr/bin/env node\nimport './node/cli.cjs';\n", { mode: 0o755 });
