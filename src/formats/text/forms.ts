// How a format writes its values, in the terms of the kernels. What they cannot express is left to its general writer.
import { Scalar } from '../../kernels/assembly/text-write/layout.js';
import type { DataType } from '../../types/data-type.js';
import type { ByteSink } from '../../values/byte-sink.js';
import { findZone, type ZoneRules } from '../../values/time-zone.js';
import type { Vector } from '../../vector/vector.js';

/** Gives a function that appends one row of the vector to the sink. This is what defines the text. */
export type GeneralWriter = (vector: Vector, sink: ByteSink) => (row: number) => void;

export interface ScalarForm {
  readonly kind: 'scalar';
  readonly scalar: Scalar;
  readonly scale?: number;
  /** Of timestamps, unless they are in UTC. */
  readonly zone?: ZoneRules;
  readonly quote?: string;
}

export interface StringForm {
  readonly kind: 'string';
  /** Whether the text must be UTF-8, or only ASCII is written as it is, or any bytes are. */
  readonly charset: 'utf-8' | 'ascii' | 'bytes';
  /** Whether a string may mislead a reader of CSV, by looking blank or like the start of a file. */
  readonly mayMislead?: boolean;
  /** What begins a comment, in a column that begins a line. */
  readonly comment?: string;
}

export interface RecordForm {
  readonly kind: 'record';
  readonly members: readonly { readonly field: number; readonly prefix: Uint8Array; readonly form: Form }[];
  /** If given, it replaces the first byte of the first prefix, and a member without text is left out. */
  readonly open?: string;
  readonly suffix: Uint8Array;
}

export interface ListForm {
  readonly kind: 'list';
  readonly element: Form;
  readonly brackets: string;
}

export type LeafForm = (ScalarForm | StringForm | { readonly kind: 'general' }) & { readonly general: GeneralWriter };
export type Form = (LeafForm | RecordForm | ListForm) & { readonly nullText: Uint8Array };

/** How the strings of a file are quoted. Sets of characters are strings, and only `oddFirst` may go beyond ASCII. */
export interface Quoting {
  readonly quote: string;
  readonly quotesAll: boolean;
  readonly empty: Uint8Array;
  /** A string that holds one of these is put in quotes, and one that holds one of `doubtful` may have to be. */
  readonly quoted: string;
  readonly doubtful: string;
  /** What replaces a character between quotes. */
  readonly escapes: ReadonlyMap<string, string>;
  /** Bytes with which a string for the kernel neither begins nor ends. */
  readonly oddFirst: string;
  readonly oddLast: string;
}

/** The characters from one code to another. */
export const charactersIn = (first: number, last: number): string =>
  String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

const SCALARS: Partial<Record<DataType['kind'], Scalar>> = {
  // It has nothing but nulls.
  void: Scalar.boolean,
  boolean: Scalar.boolean,
  tinyint: Scalar.integer,
  smallint: Scalar.integer,
  int: Scalar.integer,
  bigint: Scalar.integer,
  decimal: Scalar.decimal,
  float: Scalar.float,
  double: Scalar.double,
  date: Scalar.date,
  timestamp: Scalar.timestamp,
  timestamp_ntz: Scalar.timestamp_ntz,
};

/** The form of a type that the kernels know. Dates and times have the default patterns. */
export function scalarFormOf(type: DataType, zoneName: () => string): ScalarForm | undefined {
  const scalar = SCALARS[type.kind];
  if (type.kind === 'decimal')
    return type.scale < 0 ? undefined : { kind: 'scalar', scalar: Scalar.decimal, scale: type.scale };
  if (type.kind !== 'timestamp' || zoneName() === 'UTC')
    return scalar === undefined ? undefined : { kind: 'scalar', scalar };
  const zone = findZone(zoneName());
  return zone && { kind: 'scalar', scalar: Scalar.timestamp, zone };
}

/** Whether some part is always left to the general writer, which is slow and may raise errors. */
export function hasGeneralPart(form: Form): boolean {
  if (form.kind === 'record') return form.members.some((member) => hasGeneralPart(member.form));
  return form.kind === 'list' ? hasGeneralPart(form.element) : form.kind === 'general';
}
