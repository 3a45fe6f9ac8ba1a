// A program that is part ES module and part CommonJS compiles with nothing but the package installed, and runs.
import path from 'node:path';
import { node, ROOT, tool } from '../support.js';

const OPTIONS = '--noEmit --declaration --strict --module nodenext --types node'.split(' ');

export function check({ bare, project }) {
  node(bare, [path.join(ROOT, 'node_modules/typescript/bin/tsc'), ...OPTIONS, 'types/program.mts']);
  tool(project, ['tsx', 'types/program.mts']);
}
