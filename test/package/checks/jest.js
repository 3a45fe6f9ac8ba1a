// Jest with no configuration, under jsdom, and in its mode for ES modules.
import assert from 'node:assert/strict';
import { tool } from '../support.js';

const COMPLAINTS = /did not exit|open handle|failed to exit|torn down|DeprecationWarning/;

export function check({ project }) {
  const jest = (args, env) => assert.doesNotMatch(tool(project, ['jest', ...args], { env }).stderr, COMPLAINTS);
  jest(['jest/defaults', 'jest/jsdom']);
  jest(['jest/modules', '--detectOpenHandles'], { NODE_OPTIONS: '--experimental-vm-modules' });
}
