import { tool } from '../support.js';

export function check({ project }) {
  // jsdom puts typed arrays of its own in place of Node's.
  for (const name of ['node', 'jsdom']) tool(project, ['vitest', 'run', '--dir', 'vitest', '--environment', name]);
}
