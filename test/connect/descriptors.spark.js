import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { fieldsOf } from '../../src/connect/protocol/fields.ts';
import { ENUMS, MESSAGES } from '../../src/connect/protocol/messages.ts';
import { OLDER_VERSIONS, pythonWithSpark, SPARK_VERSION, sparkHome } from '../tools/pyspark.js';
import { fieldsNewerThan } from './newer-fields.js';
import { SERVER_VERSION } from './real-server.js';

function descriptorsOf(version) {
  const env = { ...process.env, PYTHONPATH: path.dirname(sparkHome(version)) };
  const script = path.join(import.meta.dirname, 'descriptors.py');
  return JSON.parse(execFileSync(pythonWithSpark(), ['-W', 'ignore', script], { env }));
}

const { messages, enums } = descriptorsOf(SPARK_VERSION);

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

test.runIf(OLDER_VERSIONS.includes(SERVER_VERSION))('every field that an older server lacks is known as such', () => {
  const older = descriptorsOf(SERVER_VERSION).messages;
  const lacking = Object.keys(MESSAGES)
    .filter((message) => message in older)
    .flatMap((message) =>
      fieldsOf(message)
        .filter((field) => !older[message].some((other) => isDeepStrictEqual(other, field)))
        .map(({ name }) => `${message}.${name}`),
    );
  const { harmless, harmful } = fieldsNewerThan(SERVER_VERSION);
  expect(lacking.sort()).toEqual(
    [...harmless, ...harmful].filter((field) => field.replace(/\.\w+$/, '') in older).sort(),
  );
});
