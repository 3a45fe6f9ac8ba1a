import assert from 'node:assert/strict';
import * as flintframe from 'flintframe';
import * as F from 'flintframe/functions';
import * as testing from 'flintframe/testing';
import required from './required.cjs';

/** Throws unless `import` and `require` give the very same things. */
export function assertOneCopy() {
  for (const [entry, imported] of Object.entries({ flintframe, F, testing })) {
    assert.deepEqual(Object.keys(imported).sort(), Object.keys(required[entry]).sort());
    for (const [name, value] of Object.entries(imported)) assert.equal(required[entry][name], value, name);
  }
  flintframe.SparkSession.builder.getOrCreate().range(2).createOrReplaceTempView('imported');
  assert.equal(required.flintframe.SparkSession.getActiveSession().table('imported').count(), 2);
}
