/** @jest-environment jsdom */
const libraries = require('../required.cjs');

// apache-arrow needs these, and jsdom lacks them. The package has loaded without.
const { TextDecoder, TextEncoder } = require('node:util');
Object.assign(globalThis, { TextDecoder, TextEncoder });

require('../matchers.cjs').defineTests(
  { test, expect, timers: jest },
  { ...libraries, arrow: require('apache-arrow') },
);
