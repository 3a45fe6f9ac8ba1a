import type { Column, ColumnOrName } from '../../column/column.js';
import type { NameIn } from '../../column/static-column.js';
import type { ColumnList } from '../../column/window.js';

/** What a join matches on: the names of columns that both sides have, or conditions. */
export type JoinOn<T = unknown> = NameIn<T> | Column | readonly NameIn<T>[] | readonly Column[];
/** A kind of join. Spark takes these in any letter case, and with or without underscores. */
export type JoinHow =
  | 'inner'
  | 'cross'
  | 'outer'
  | `${'left' | 'right' | 'full'}${'' | '_outer'}`
  | `${'' | 'left_'}${'semi' | 'anti'}`
  | (string & {});
/** The kinds that a lateral join can be. */
export type LateralJoinHow = 'inner' | 'cross' | 'left' | 'left_outer' | (string & {});
/** `on` and `how`, by position or by name. */
export type JoinArguments<T = unknown, How = JoinHow> = readonly [
  on?: JoinOn<T> | null | { on?: JoinOn<T>; how?: How },
  how?: How | { how?: How },
];
/** Columns by name, as Columns or by place from one. */
export type Keys<T = unknown> = readonly (ColumnOrName<T> | number | readonly (ColumnOrName<T> | number)[])[];
/** Keys, and then perhaps the direction of all or of each. */
export type SortArguments<T = unknown> = readonly (Keys<T>[number] | { ascending: boolean | readonly boolean[] })[];
/** One column's name, or several. */
export type NamesOf<T> = NameIn<T> | readonly NameIn<T>[];
/** Names one by one, as an array, or as `subset`. */
export type SubsetArguments<T = unknown> = readonly (NamesOf<T> | { subset: readonly NameIn<T>[] })[];
/** `numPartitions` (which may be left out), and then columns. */
export type PartitionArguments<T = unknown> = readonly (Keys<T>[number] | { numPartitions: number })[];
/** Two columns, and the one method that there is. */
export type CorrelationArguments<Name = string> = [
  col1: Name,
  col2: Name,
  method?: 'pearson' | null | { method?: 'pearson' },
];
/** `weights` and `seed`, by position or by name. */
export type SplitArguments = readonly [
  weights: readonly number[] | { weights: readonly number[]; seed?: number },
  seed?: number | { seed: number },
];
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

/** The name of a hint for a cluster's planner. */
export type HintName =
  | 'broadcast'
  | 'merge'
  | 'shuffle_hash'
  | 'shuffle_replicate_nl'
  | 'coalesce'
  | 'repartition'
  | 'repartition_by_range'
  | 'rebalance'
  | (string & {});
/** A row of `summary`. Any percentile may be named. */
export type Statistic =
  | 'count'
  | 'count_distinct'
  | 'approx_count_distinct'
  | 'mean'
  | 'stddev'
  | 'min'
  | 'max'
  | `${25 | 50 | 75}%`
  | (string & {});

/** What stands for a Python dict with strings as its keys. */
export type ByName<Value> = Readonly<Record<string, Value>> | ReadonlyMap<string, Value>;
