import { tool } from '../support.js';

export function check({ project }) {
  tool(project, ['vitest', 'run', '--dir', 'vitest']);
}
