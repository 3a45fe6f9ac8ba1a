// Lays out what tsc has written to dist/types. The declarations are CommonJS, as the code is, and `import` gets
// wrappers, so that both ways of loading the package give the same classes.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const FOLDER = path.resolve('dist/types');
const ENTRIES = { index: 'index', functions: 'functions/index', testing: 'testing/index' };

/** The declarations name types such as `ErrorOptions`, which a project with an older target would lack. */
const LIBRARY = '/// <reference lib="es2022" />\n';

const entryFiles = Object.values(ENTRIES).map((entry) => path.join(FOLDER, `${entry}.d.ts`));
const reached = new Set(entryFiles);
for (const file of reached)
  for (const { fileName } of ts.preProcessFile(fs.readFileSync(file, 'utf8')).importedFiles)
    if (fileName.startsWith('.')) reached.add(path.resolve(file, '..', fileName.replace(/\.js$/, '.d.ts')));

const texts = [...reached].map((file) => [file, fs.readFileSync(file)]);
fs.rmSync(FOLDER, { recursive: true });
for (const [file, text] of texts) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, entryFiles.includes(file) ? LIBRARY + text : text);
}
fs.writeFileSync(path.join(FOLDER, 'package.json'), '{ "type": "commonjs" }\n');
for (const [name, entry] of Object.entries(ENTRIES))
  fs.writeFileSync(`dist/${name}.d.ts`, `export * from './types/${entry}.js';\n`);
