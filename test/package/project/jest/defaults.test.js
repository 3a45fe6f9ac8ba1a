require('../matchers.cjs').defineTests(
  { test, expect, timers: jest },
  { ...require('../required.cjs'), arrow: require('apache-arrow') },
);
