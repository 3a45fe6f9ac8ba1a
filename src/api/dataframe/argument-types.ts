import type { Column, ColumnOrName } from '../../column/column.js';
import type { NameIn } from '../../column/static-column.js';
import type { ColumnList } from '../../column/window.js';

/** What a join matches on: the names of columns that both sides have, or conditions. */
export type JoinOn<T = unknown> = NameIn<T> | Column | readonly NameIn<T>[] | readonly Column[];
/** `on` and `how`, by position or by name. */
export type JoinArguments<T = unknown> = readonly [
  on?: JoinOn<T> | null | { on?: JoinOn<T>; how?: string },
  how?: string | { how?: string },
];
/** Columns by name, as Columns or by place from one. */
export type Keys<T = unknown> = readonly (ColumnOrName<T> | number | readonly (ColumnOrName<T> | number)[])[];
/** Keys, and then perhaps the direction of all or of each. */
export type SortArguments<T = unknown> = readonly (Keys<T>[number] | { ascending: boolean | readonly boolean[] })[];
/** `withReplacement` (which may be left out), `fraction` and `seed`, by position or by name. */
export type SampleArguments = readonly (
  boolean | number | { withReplacement?: boolean; fraction?: number; seed?: number }
)[];
/** `ids`, `values`, `variableColumnName` and `valueColumnName`, by position or by name. */
export type UnpivotArguments = readonly (
  | ColumnList[number]
  | null
  | {
      ids?: ColumnList[number];
      values?: ColumnList[number] | null;
      variableColumnName?: string;
      valueColumnName?: string;
    }
)[];

/** What stands for a Python dict with strings as its keys. */
export type ByName<Value> = Readonly<Record<string, Value>> | ReadonlyMap<string, Value>;
