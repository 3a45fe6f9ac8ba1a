import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    globalSetup: 'test/harness/bundle-first.js',
    // Node loads the bundle as it is, and files share their modules, so src is transformed once a worker at most.
    server: { deps: { external: [/\/dist\//, /\/test\/harness\//] } },
    isolate: false,
    testTimeout: 120_000,
    env: { TZ: 'UTC' },
  },
});
