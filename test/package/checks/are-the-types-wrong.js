import { tool } from '../support.js';

export function check({ project, tarball }) {
  tool(project, ['attw', '--no-definitely-typed', tarball]);
}
