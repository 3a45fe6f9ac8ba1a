import { configDefaults, defineConfig } from 'vitest/config';
import { kernelModule } from './test/tools/kernels.js';

const FILES_BY_MODE = {
  // What `npm run test:spark` sends through a real Spark Connect server.
  spark: [
    'test/{cases,examples,docs}.test.js',
    'test/api/{flatten,relationalize,profile}.test.js',
    'test/**/*.spark.js',
  ],
  browser: ['test/browser/*.chromium.js'],
};

const KERNELS = {
  name: 'kernels',
  resolveId: (id) => (id.startsWith('kernel:') ? `\0${id}` : undefined),
  load: (id) => (id.startsWith('\0kernel:') ? kernelModule(id.split(':')[1]) : undefined),
};

export default defineConfig(({ mode }) => ({
  plugins: [KERNELS],
  test: {
    include: FILES_BY_MODE[mode] ?? ['test/**/*.test.{js,ts}'],
    exclude: [...configDefaults.exclude, 'test/package/project/**'],
    globalSetup: 'test/harness/bundle-first.js',
    // Node loads the bundle as it is, and files share their modules, so src is transformed once a worker at most.
    server: { deps: { external: [/\/dist\//, /\/test\/harness\//] } },
    isolate: false,
    // A server's tables and caches are shared by its sessions.
    fileParallelism: mode !== 'spark',
    testTimeout: 120_000,
    env: { TZ: 'UTC' },
  },
}));
