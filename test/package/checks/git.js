// An install from a git URL builds the last commit, and must come to the same files as the tarball.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { elsewhere, node, npm, ROOT, run } from '../support.js';

const filesIn = (project) => fs.readdirSync(path.join(project, 'node_modules/flintframe'), { recursive: true }).sort();

export const check = ({ bare }) =>
  elsewhere((folder) => {
    fs.writeFileSync(path.join(folder, 'package.json'), '{}');
    npm(folder, 'install', `git+${pathToFileURL(ROOT)}#${run(ROOT, ['git', 'rev-parse', 'HEAD']).stdout}`);
    assert.deepEqual(filesIn(folder), filesIn(bare));
    assert.equal(node(folder, ['node_modules/.bin/flintframe', 'sql', '-f', 'csv', 'SELECT 1 AS n']).stdout, 'n\n1');
  });
