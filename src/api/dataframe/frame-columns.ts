/** What the statistics and missing-value methods share. They use only DataFrame's public face, so they run anywhere. */
import { isMap } from '../../errors/realms.js';
import { wrongType } from '../../column/checks.js';
import { Column } from '../../column/column.js';
import { columnNamed } from '../../plan/expression.js';
import { isPlainObject } from '../../rows/row.js';
import { toDataType } from '../../rows/type-conversion.js';
import type { DataType, Field, StructType } from '../../types/data-type.js';
import { entriesOf } from '../arguments.js';
import type { DataFrame } from './dataframe.js';

/** One column's name, or several. */
export type Names = string | readonly string[];

/** Keyword arguments that are not checked yet. */
export type Keywords = Record<string, unknown>;

export const fieldsOf = (df: DataFrame): readonly Field[] => (toDataType(df.schema) as StructType).fields;

/** The column with exactly this name, dots and all. */
export const columnCalled = (name: string): Column => new Column(columnNamed(name));

export const castAs = (column: Column, type: DataType): Column =>
  new Column({ kind: 'cast', child: column.expression, type, isTry: false });

/** The name that {@link numbered} gives a column. */
export const placeName = (index: number): string => `c${index}`;

/** The same rows under names that cannot clash. */
export const numbered = (df: DataFrame): DataFrame => df.toDF(...df.columns.map((_, i) => placeName(i)));

export function requireName(name: unknown, parameter: string): string {
  if (typeof name === 'string') return name;
  throw wrongType(parameter, "a column's name");
}

export function listOfNames(names: unknown, parameter: string): string[] {
  const list: unknown[] = [names].flat();
  if (list.every((name) => typeof name === 'string')) return list;
  throw wrongType(parameter, "a column's name, or an array of names");
}

/** The pairs of what stands for a Python dict: a `Map` or a plain object. Anything else has none. */
export const pairsIn = (value: unknown): [unknown, unknown][] | undefined =>
  isMap(value) || isPlainObject(value) ? entriesOf(value as ReadonlyMap<string, unknown>) : undefined;
