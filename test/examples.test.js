// Runs every `@example EXPRESSION // EXPECTED` in the doc comments of src/.
import fs from 'node:fs';
import path from 'node:path';
import { Column, DataFrame } from 'flintframe';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sameValue } from './harness/compare.js';
import { IS_REMOTE, localEngine } from './harness/local-engine.js';
import { plainRows } from './harness/observe.js';
import { evaluate } from './harness/script.js';
import { SOURCE_FOLDER, writtenFiles } from './tools/source-files.js';

/** Documentation may round the last digits of a double. */
const TOLERANCE = 1e-12;

/** An expected value in the form of recorded answers, so that an example may say `NaN`, `2n ** 60n` or bytes. */
function plainExpected(value) {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  if (Array.isArray(value) || value instanceof Map) return [...value].map(plainExpected);
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (Object.is(value, -0)) return '-0';
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}

async function valueOf(engine, code) {
  const example = (engine.scope.example = evaluate(code, engine.scope));
  const isColumn = example instanceof Column;
  const { schema, value } = engine.run('js', isColumn ? 'spark.range(1).select(example)' : 'example');
  if (!isColumn && !(example instanceof DataFrame)) return value;
  const rows = await plainRows(engine, schema.fields);
  return isColumn ? rows[0][0] : rows;
}

for (const file of writtenFiles()) {
  const examples = [...fs.readFileSync(file, 'utf8').matchAll(/@example (.+?)(?: \*\/)?$/gm)].map(([, line]) => line);
  if (!examples.length) continue;
  describe(path.relative(SOURCE_FOLDER, file), () => {
    for (const line of examples) {
      test(line, async () => {
        expect(line).toContain(' // ');
        const [, code, expectedCode] = /^(.*) \/\/ (.*)$/.exec(line);
        const engine = localEngine();
        onTestFinished(engine.stop);
        if (IS_REMOTE && /\budt?f\(/.test(code))
          return expect(valueOf(engine, code)).rejects.toThrow('runs JavaScript');
        const [actual, expected] = [await valueOf(engine, code), plainExpected(evaluate(expectedCode, {}))];
        if (!sameValue(expected, actual, TOLERANCE)) expect(actual).toEqual(expected);
      });
    }
  });
}
