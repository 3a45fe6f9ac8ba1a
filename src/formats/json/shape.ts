// What inference knows of one place in the records, and how types merge there.
import { analysisError } from '../../errors/errors.js';
import { MAX_NESTING } from '../../errors/limits.js';
import {
  arrayType,
  BIGINT,
  type DataType,
  decimalType,
  DOUBLE,
  field,
  type Field,
  isDatetime,
  isFloating,
  isNumeric,
  MAX_PRECISION,
  sameType,
  STRING,
  structType,
  VOID,
} from '../../types/data-type.js';
import { asDecimalType, widerType } from '../../types/widening.js';
import { KeyPredictor } from './keys.js';

/** The type that holds values of two types that are not nested, if there is one. */
export function mergeScalars(a: DataType, b: DataType): DataType | undefined {
  if (a.kind === 'void' || sameType(a, b)) return b;
  if (b.kind === 'void') return a;
  if (isDatetime(a) && isDatetime(b)) return widerType(a, b, false);
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  if (isFloating(a) || isFloating(b)) return widerType(a, b, false);
  const [x, y] = [asDecimalType(a), asDecimalType(b)];
  const scale = Math.max(x.scale, y.scale);
  const precision = Math.max(x.precision - x.scale, y.precision - y.scale) + scale;
  return precision > MAX_PRECISION ? DOUBLE : decimalType(precision, scale);
}

export const byName = (a: Field, b: Field): number => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0);

/** Past this, the keys are surely data, and a field for each would exhaust memory. */
const MAX_INFERRED_FIELDS = 100_000;
/** The same, for all the objects of a schema together. */
const MAX_FIELDS_IN_ALL = 1_000_000;

function tooManyFields(problem: string, isAtTop: boolean): Error {
  const advice = isAtTop
    ? "Set the option 'singleVariantColumn' to read each record as a variant."
    : 'Give a schema that reads them as a map or a variant.';
  return analysisError('TOO_MANY_FIELDS', `${problem}. ${advice}`);
}

function tooDeep(): Error {
  const problem = `The JSON nests more than ${MAX_NESTING} levels deep, which a type cannot.`;
  return analysisError(
    'NESTING_TOO_DEEP',
    `${problem} Give a schema that reads the deep part as a variant or a string.`,
  );
}

/** Stand for any object and any array in {@link Shape.type}. */
export const OBJECT = structType([]);
export const ARRAY = arrayType(VOID);

/** A {@link Shape} as plain data. */
export interface Outline {
  readonly type?: DataType;
  readonly element?: Outline;
  readonly fields?: readonly (readonly [string, Outline])[];
}

/** What has been seen at one place in the records. */
export class Shape {
  /** Absent until a valid record has had a value here. */
  type: DataType | undefined = undefined;
  element: Shape | undefined = undefined;
  fields: Map<string, Shape> | undefined = undefined;
  keys: KeyPredictor<Shape> | undefined = undefined;

  constructor(
    readonly depth: number,
    /** Shared by all the shapes of a schema. */
    private readonly total = { fields: 0 },
  ) {}

  become(type: DataType): void {
    if (type !== OBJECT && type !== ARRAY) {
      this.type = mergeScalars(this.type ?? VOID, type) ?? STRING;
    } else if (this.type && this.type !== VOID) {
      this.type = STRING;
    } else {
      if (this.depth >= MAX_NESTING) throw tooDeep();
      this.type = type;
      if (type === ARRAY) this.element = new Shape(this.depth + 1, this.total);
      else this.keys = new KeyPredictor((name) => this.field(name));
    }
  }

  holds(children: 'fields' | 'elements'): boolean {
    return this.type === (children === 'fields' ? OBJECT : ARRAY);
  }

  field(name: string): Shape {
    this.fields ??= new Map();
    let shape = this.fields.get(name);
    if (shape) return shape;
    if (this.fields.size === MAX_INFERRED_FIELDS) {
      const problem = `Objects at one place in the JSON have over ${MAX_INFERRED_FIELDS} different keys, such as '${name}'`;
      throw tooManyFields(problem, this.depth === 0);
    }
    if (++this.total.fields > MAX_FIELDS_IN_ALL)
      throw tooManyFields(`The JSON has over ${MAX_FIELDS_IN_ALL} fields in all, such as '${name}'`, true);
    this.fields.set(name, (shape = new Shape(this.depth + 1, this.total)));
    return shape;
  }

  outline(): Outline {
    const { type } = this;
    if (type === ARRAY) return { type, element: this.element?.outline() };
    return type === OBJECT
      ? { type, fields: [...(this.fields ?? [])].map(([name, shape]) => [name, shape.outline()]) }
      : { type };
  }

  absorb({ type, element, fields }: Outline): void {
    // Types that have crossed threads are copies, and these are told by identity.
    const other = fields
      ? OBJECT
      : element
        ? ARRAY
        : ([VOID, STRING, BIGINT, DOUBLE].find(({ kind }) => kind === type?.kind) ?? type);
    if (other && other !== this.type) this.become(other);
    if (this.type === ARRAY && element) this.element?.absorb(element);
    if (this.type === OBJECT) for (const [name, outline] of fields ?? []) this.field(name).absorb(outline);
  }

  /** As in Spark, objects without fields are left out, and what was always null is a string. */
  toType(dropsNulls: boolean): DataType | undefined {
    if (this.type === ARRAY) {
      const element = this.element?.toType(dropsNulls);
      return element && arrayType(element);
    }
    if (this.type !== OBJECT) return this.type && this.type !== VOID ? this.type : dropsNulls ? undefined : STRING;
    const fields = [...(this.fields ?? [])].flatMap(([name, shape]) => {
      const type = name !== '' && shape.type && shape.toType(dropsNulls);
      return type ? [field(name, type)] : [];
    });
    return fields.length ? structType(fields.sort(byName)) : undefined;
  }
}
