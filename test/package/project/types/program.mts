import assert from 'node:assert/strict';
import { type Column, DataFrame, SparkSession } from 'flintframe';
import { explode } from 'flintframe/functions';
import { assertDataFrameEqual } from 'flintframe/testing';
import { made, people } from './library.cjs';

// Classes with private members fit only themselves, so these compile only if both files have the same.
const frame: DataFrame = people;
const column: Column = made[1];
assert.ok(frame instanceof DataFrame);
assertDataFrameEqual(frame.select(column), [{ col: 'a' }]);

const own = SparkSession.builder.getOrCreate().createDataFrame([{ n: 1, tags: ['a'] }]);
export const named = [own, own.col('n').plus(1), explode('tags'), own.groupBy('n'), own.collect()] as const;
export const tag: string = own.select(explode('tags').alias('tag')).collect()[0].tag;

// A method that takes names asks nothing of its `this`.
const picked: Pick<typeof own, 'select' | 'groupBy'> = own;
const frozen: Readonly<typeof own> = own;
const bound = own.select.bind(own);
export const stillCompile = [picked.select('n'), picked.groupBy('n').count(), frozen.col('n'), bound('n')];
