// Columns as a union of [name, value type]. Each step of a query takes its input apart into entries and builds a fresh
// object type from them. Types built on one another, as by Omit, would nest until the compiler gave up on a long chain.

/** Stands for columns whose names are not known. */
export type MoreColumns = [string, unknown];

type Known<T> = {
  [Name in keyof T as string extends Name ? never : number extends Name ? never : Name]-?: [Name, T[Name]];
};

/** What cannot be known of the input cannot be known of the result either. */
export type Unknowns<T> = string extends keyof T ? MoreColumns : never;

export type Entries<T> = T extends unknown ? Known<T>[keyof Known<T>] | Unknowns<T> : never;

export type Columns<All> = [All] extends [infer Entry extends [PropertyKey, unknown]]
  ? { [Each in Entry as Each[0]]: Each[1] }
  : Record<string, unknown>;

/** Names and values by position. */
export type Paired<Names, Values, Also = never> = Names extends readonly unknown[]
  ? {
      [At in keyof Names]: [
        Names[At],
        string extends Names[At] ? unknown : At extends keyof Values ? Values[At] | Also : unknown,
      ];
    }[number]
  : never;

type IsAmong<Name, Names> = string extends Name
  ? false
  : Lowercase<Name & string> extends Lowercase<Names & string>
    ? true
    : false;

/** Spark matches names without regard to case. */
export type Without<All, Names> = All extends [infer Name, unknown]
  ? IsAmong<Name, Names> extends true
    ? never
    : All
  : never;

export type ValueNamed<All, Names> = All extends [infer Name, infer V]
  ? IsAmong<Name, Names> extends true
    ? V
    : never
  : never;

export type OrNull<All, Except = never> = All extends [infer Name, infer V]
  ? Name extends Except
    ? All
    : [Name, V | null]
  : never;
