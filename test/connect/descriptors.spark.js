import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { fieldsOf } from '../../src/connect/protocol/fields.ts';
import { ENUMS, MESSAGES } from '../../src/connect/protocol/messages.ts';
import { pythonWithSpark } from '../tools/pyspark.js';

const { messages, enums } = JSON.parse(
  execFileSync(pythonWithSpark(), ['-W', 'ignore', path.join(import.meta.dirname, 'descriptors.py')]),
);

test.for(Object.keys(MESSAGES))("the message %s is Spark's", (message) => {
  const ours = fieldsOf(message);
  expect(Object.keys(messages)).toContain(message);
  expect(ours, 'every entry of the table is read').toHaveLength(MESSAGES[message].split(',').filter(Boolean).length);
  expect(ours).toEqual(ours.map(({ name }) => messages[message].find((field) => field.name === name)));
  for (const { type } of ours)
    if (type in messages || type in enums) expect({ ...MESSAGES, ...ENUMS }[type], type).toBeDefined();
});

test.for(Object.keys(ENUMS))("the enum %s is Spark's", (name) => {
  ENUMS[name].split(' ').forEach((word, i) => {
    const numbers = Object.keys(enums[name]).filter((number) =>
      `${enums[name][number]}_`.includes(`_${word.toUpperCase()}_`),
    );
    expect(numbers, word).toContain(String(i + 1));
  });
});
