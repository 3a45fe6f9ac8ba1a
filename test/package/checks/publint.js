import assert from 'node:assert/strict';
import { tool } from '../support.js';

export function check({ project, tarball }) {
  assert.doesNotMatch(tool(project, ['publint', 'run', '--strict', tarball]).stdout, /Warnings|Errors/);
}
