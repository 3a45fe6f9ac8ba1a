import fs from 'node:fs';
import path from 'node:path';

export const SOURCE_FOLDER = path.resolve(import.meta.dirname, '../../src');

/** The absolute paths of the TypeScript files under a folder of src/. */
export const sourceFiles = (folder = '') =>
  fs
    .readdirSync(path.join(SOURCE_FOLDER, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => path.join(SOURCE_FOLDER, folder, name))
    .sort();

/** Whether a source file is AssemblyScript. */
export const isAssembly = (file) => file.startsWith(path.join(SOURCE_FOLDER, 'kernels/assembly'));

const GENERATED = ['errors/sql-states.ts', 'functions/index.ts'].map((name) => path.join(SOURCE_FOLDER, name));

/** The source files, less those that are generated from the others. */
export const writtenFiles = () => sourceFiles().filter((file) => !GENERATED.includes(file));

/** All that is written as one text. */
export const sourceText = () =>
  writtenFiles()
    .map((file) => fs.readFileSync(file, 'utf8'))
    .join('\n');

/** Each condition (up to its dot) that is passed straight to an error's maker, with the name of that maker. */
export function raisedConditions() {
  const calls = sourceText().matchAll(/(\w+(?:Error|Exception))\(\s*['`]([A-Z_][A-Z\d_]+)['`.]/g);
  return new Map([...calls].map(([, maker, condition]) => [condition, maker]));
}
