// Writes the JavaScript of dist/. A few chunks load several times faster than hundreds of modules.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    index: 'src/index.ts',
    functions: 'src/functions/index.ts',
    'query-thread': 'src/engine/parallel/query-thread.ts',
    supervisor: 'src/platform/supervisor.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  sourcemap: true,
  sourcesContent: false,
  logLevel: 'warning',
});
