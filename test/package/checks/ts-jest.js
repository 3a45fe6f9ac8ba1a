// `module: commonjs` finds types as Node 10 did, without reading `exports`.
import { tool } from '../support.js';

const CONFIG = { transform: { '\\.ts$': ['ts-jest', { tsconfig: 'ts-jest/tsconfig.json' }] } };

export function check({ project }) {
  tool(project, ['tsc', '--noEmit', '--project', 'ts-jest']);
  tool(project, ['jest', '--no-cache', '--config', JSON.stringify(CONFIG), 'ts-jest/']);
}
