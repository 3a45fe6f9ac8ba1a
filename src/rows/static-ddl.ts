// Reads DDL text at compile time. Each step gives [result, rest of the text], or `false` for text that it does not follow.
import type { Decimal } from './decimal.js';
import type { Untyped } from './static-values.js';
import type { VariantVal } from './variant.js';

type Simple = Record<
  'tinyint' | 'byte' | 'smallint' | 'short' | 'int' | 'integer' | 'float' | 'real' | 'double',
  number
> &
  Record<'bigint' | 'long', number | bigint> &
  Record<'string' | 'char' | 'varchar', string> &
  Record<'decimal' | 'dec' | 'numeric', Decimal> &
  Record<'date' | 'timestamp' | 'timestamp_ltz' | 'timestamp_ntz', Date> & {
    boolean: boolean;
    binary: Uint8Array;
    variant: VariantVal;
    void: null;
    interval: unknown;
  };

/** The names of the types that have no others inside them. */
export type TypeName = keyof Simple;

type Space = ' ' | '\n' | '\r' | '\t';
type Trimmed<Text, Skipped extends string = Space> = Text extends `${Skipped}${infer Rest}`
  ? Trimmed<Rest, Skipped>
  : Text;

type Word<Text, Read extends string = ''> = Text extends `${infer Next}${infer Rest}`
  ? Next extends Space | ':' | ',' | '<' | '>' | '('
    ? [Read, Text]
    : Word<Rest, `${Read}${Next}`>
  : [Read, ''];

/** What follows a type, up to the next `,` or `>`, less anything in brackets or quotes. */
type Suffix<Text, Read extends string = ''> = Text extends `(${string})${infer Rest}`
  ? Suffix<Rest, Read>
  : Text extends `'${string}'${infer Rest}`
    ? Suffix<Rest, Read>
    : Text extends `"${string}"${infer Rest}`
      ? Suffix<Rest, Read>
      : Text extends `${infer Next}${infer Rest}`
        ? Next extends ',' | '>'
          ? [Read, Text]
          : Suffix<Rest, `${Read}${Next}`>
        : [Read, ''];

/** A type, with null unless NOT NULL follows it. */
type Nullable<Text> =
  Word<Trimmed<Text>> extends [infer Name extends string, infer AfterName]
    ? Body<Lowercase<Name>, Trimmed<AfterName>> extends [infer V, infer AfterType]
      ? Suffix<AfterType> extends [infer Words extends string, infer Rest]
        ? [Lowercase<Words> extends `${string}not${Space}${string}null${string}` ? V : V | null, Rest]
        : false
      : false
    : false;

type Body<Name, Text> = Name extends keyof Simple
  ? [Simple[Name], Text]
  : Text extends `<${infer Inside}`
    ? Name extends 'array'
      ? Nullable<Inside> extends [infer Item, `>${infer Rest}`]
        ? [Item[], Rest]
        : false
      : Name extends 'struct'
        ? Fields<Inside> extends [infer Struct, `>${infer Rest}`]
          ? [Struct, Rest]
          : false
        : Name extends 'map'
          ? MapBody<Inside>
          : false
    : false;

type MapBody<Text> =
  Nullable<Text> extends [infer Key, `,${infer AfterKey}`]
    ? Nullable<AfterKey> extends [infer Item, `>${infer Rest}`]
      ? [Map<Exclude<Key, null>, Item>, Rest]
      : false
    : false;

type FieldName<Text> = Text extends `\`${infer Name}\`${infer Rest}` ? [Name, Rest] : Word<Text>;

type Fields<Text, Read extends [string, unknown] = never> =
  FieldName<Trimmed<Text>> extends [infer Name extends string, infer AfterName]
    ? Nullable<Trimmed<AfterName, Space | ':'>> extends [infer V, infer Rest]
      ? Rest extends `,${infer More}`
        ? Fields<More, Read | [Name, V]>
        : [{ [Entry in Read | [Name, V] as Entry[0]]: Entry[1] }, Rest]
      : false
    : false;

/** The values of a type that is written as DDL, such as `array<int>`. */
export type DdlValue<Text> = Text extends string
  ? Nullable<Text> extends [infer V, '']
    ? Exclude<V, null>
    : unknown
  : unknown;

/** The columns of a schema that is written as DDL, such as `id int, tags array<string>`. */
export type DdlColumns<Text> = Text extends string
  ? Lowercase<Text> extends `struct<${string}`
    ? Nullable<Text> extends [infer Struct, '']
      ? Exclude<Struct, null>
      : Untyped
    : Fields<Text> extends [infer Struct, '']
      ? Struct
      : Untyped
  : Untyped;
