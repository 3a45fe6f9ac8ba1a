// Runs one JavaScript statement of a case or a documentation example.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Names that every script has, besides the package's own. Both give absolute paths. */
export const FILE_HELPERS = {
  fixture: (name) => path.resolve(import.meta.dirname, '../fixtures', name),
  file(name, content) {
    const folder = path.join(os.tmpdir(), 'flintframe-cases', createHash('sha1').update(content).digest('hex'));
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
    return path.join(folder, name);
  },
};

/** Evaluates an expression with the properties of `scope` as variables. */
export const evaluate = (code, scope) => new Function('scope', `with (scope) return (\n${code}\n)`)(scope);

/** `const a = 1` → `{ variable: 'a', code: '1' }` */
export function splitDeclaration(text) {
  const [, variable, code] = /^(?:const (\w+) =)?([^]*)$/.exec(text);
  return { variable, code };
}
