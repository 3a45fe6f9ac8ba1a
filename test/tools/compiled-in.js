import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const HASHES = path.dirname(fileURLToPath(import.meta.resolve('@noble/hashes/utils.js')));
const textOf = (name) => fs.readFileSync(path.join(HASHES, name), 'utf8');

export const COMPILED_IN_FILES = fs
  .readdirSync(HASHES)
  .flatMap((name) => (name.endsWith('.js') ? path.join(HASHES, name) : []));

/**
 * A plugin that puts what we use of @noble/hashes into our own files, since it has no CommonJS form. Its licence goes
 * along as a comment of the kind that minifiers keep, on the file that all its others import.
 */
export const COMPILED_IN = {
  name: 'compiled-in',
  setup(builder) {
    builder.onResolve({ filter: /^@noble\/hashes\// }, (request) => ({
      path: path.join(HASHES, path.basename(request.path)),
      sideEffects: false,
    }));
    builder.onLoad({ filter: /@noble.hashes.utils\.js$/ }, () => ({
      contents: `/*! @noble/hashes\n${textOf('LICENSE')}\n*/\n${textOf('utils.js')}`,
    }));
  },
};
