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
