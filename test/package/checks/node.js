// Each file of project/scripts must end well and warn of nothing, whether or not Node can require an ES module.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { node } from '../support.js';

export function check({ bare }) {
  for (const script of fs.readdirSync(path.join(bare, 'scripts')))
    for (const flag of ['--disallow-code-generation-from-strings', '--no-experimental-require-module'])
      assert.equal(node(bare, [flag, `scripts/${script}`]).stderr, '', script);
}
