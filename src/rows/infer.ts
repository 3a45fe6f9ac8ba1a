import { MAX_NESTING } from '../errors/limits.js';
import {
  arrayType,
  BIGINT,
  type DataType,
  DAY_TIME,
  decimalType,
  field,
  INT,
  mapType,
  MAX_PRECISION,
  structType,
  YEAR_MONTH,
} from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import { fitsLong } from '../values/calendar.js';
import { digitCount } from '../values/decimal.js';
import { distinctNames, itemsOf, kindOfObject, namesOf } from './classify.js';
import type { Decimal } from './decimal.js';
import { describe } from './describe.js';
import { keyStep, Misfit } from './misfit.js';
import { layoutOf, type RowLayout, type Slots } from './row.js';

type Kind = DataType['kind'];

/** Each holds those before it. */
const NUMBERS: readonly Kind[] = ['int', 'bigint', 'decimal', 'double'];
const LONG_DIGITS = 19;
const USUAL_SCALE = 18;
/** More than this, and the keys are surely data. Every field would take a place in every row. */
const MOST_FIELDS = 10_000;

/** What has been seen in one place of the data: a column, a field, or the elements of its arrays. */
export class Shape {
  private kind: Kind = 'void';
  private hasNull = false;
  private wholeDigits = 0;
  private scale = 0;
  /** The element; the key and the value; or the fields. */
  private readonly children: Shape[] = [];
  private readonly names: string[] = [];
  private positions: Map<string, number> | undefined;
  private lastRow: { layout: RowLayout; fields: Shape[] } | undefined;
  /** The object being read here. Finding it again further down reveals a cycle. */
  private current: object | undefined;

  constructor(
    private readonly parent?: Shape,
    private readonly name = '',
    private readonly depth: number = parent ? parent.depth + 1 : 0,
  ) {}

  see(value: unknown): void {
    if (typeof value === 'string') {
      if (this.kind !== 'string') this.become('string', value);
    } else if (typeof value === 'number') {
      if (this.kind === 'double') return;
      const kind = (value | 0) === value ? 'int' : Number.isSafeInteger(value) ? 'bigint' : 'double';
      if (this.kind !== kind && (this.kind !== 'bigint' || kind !== 'int')) this.become(kind, value);
    } else if (value === null || value === undefined) {
      this.hasNull = true;
    } else if (typeof value === 'object') {
      this.seeObject(value);
    } else if (typeof value === 'bigint') {
      if (fitsLong(value)) this.become('bigint', value);
      else this.seeDecimal(value, digitCount(value), 0);
    } else {
      this.become(typeof value === 'boolean' ? 'boolean' : undefined, value);
    }
  }

  /** Reads an array as a row, whose fields are called `_1`, `_2`, … */
  seeTuple(values: readonly unknown[]): void {
    if (this.kind !== 'struct') this.become('struct', values);
    let i = 0;
    try {
      for (; i < values.length; i++) (this.children[i] ?? this.field(`_${i + 1}`)).see(values[i]);
    } catch (error) {
      throw Misfit.inside(error, i);
    }
  }

  /** A literal's type is as narrow as its values allow. A column's is roomy, and allows null everywhere. */
  type(use: 'column' | 'literal'): DataType {
    const { kind, children } = this;
    const isRoomy = use === 'column';
    const mayBeNull = (child: Shape): boolean => isRoomy || child.hasNull;
    switch (kind) {
      case 'int':
        return isRoomy ? BIGINT : INT;
      case 'decimal': {
        const room = Math.max(MAX_PRECISION - this.wholeDigits, 0);
        const scale = Math.min(Math.max(this.scale, isRoomy ? USUAL_SCALE : 0), room);
        return decimalType(isRoomy ? MAX_PRECISION : Math.min(this.wholeDigits + scale, MAX_PRECISION), scale);
      }
      case 'yearMonth':
        return YEAR_MONTH;
      case 'dayTime':
        return DAY_TIME;
      case 'array':
        return arrayType(children[0].type(use), mayBeNull(children[0]));
      case 'map':
        return mapType(children[0].type(use), children[1].type(use), mayBeNull(children[1]));
      case 'struct':
        return structType(children.map((child) => field(child.name, child.type(use))));
      default:
        return { kind };
    }
  }

  private become(kind: Kind | undefined, value: unknown): void {
    if (!kind) throw new Misfit('CANNOT_INFER_TYPE_FOR_FIELD', `no Spark type can hold ${describe(value)}.`);
    const [before, now] = [NUMBERS.indexOf(this.kind), NUMBERS.indexOf(kind)];
    if (kind === 'int' || kind === 'bigint') {
      this.wholeDigits = Math.max(this.wholeDigits, kind === 'int' ? 10 : LONG_DIGITS);
    }
    if (this.kind === 'void' || (before >= 0 && now > before)) {
      this.kind = kind;
      if (kind === 'array' || kind === 'map') this.children.push(new Shape(this));
      if (kind === 'map') this.children.push(new Shape(this));
    } else if (this.kind !== kind && (before < 0 || now < 0)) {
      const earlier = typeName(this.type('column'));
      throw new Misfit('CANNOT_MERGE_TYPE', `${describe(value)} cannot share a column with the ${earlier} before it.`);
    }
  }

  private seeDecimal(value: unknown, wholeDigits: number, scale: number): void {
    if (this.kind !== 'decimal') this.become('decimal', value);
    this.wholeDigits = Math.max(this.wholeDigits, wholeDigits);
    this.scale = Math.max(this.scale, scale);
  }

  private seeObject(value: object): void {
    const layout = layoutOf(value);
    const kind = layout ? 'struct' : kindOfObject(value);
    if (kind !== this.kind) this.become(kind, value);
    if (this.depth >= MAX_NESTING) throw this.tooDeep();
    this.current = value;
    if (layout) this.seeRow(value as Slots, layout);
    else if (kind === 'struct') this.seeFields(value as Slots);
    else if (kind === 'array') this.seeItems(itemsOf(value));
    else if (kind === 'map') this.seeEntries(value as Map<unknown, unknown>);
    else if (kind === 'decimal') {
      const { precision, scale } = value as Decimal;
      this.seeDecimal(value, precision - scale, scale);
    }
  }

  private tooDeep(): Misfit {
    const enclosing = new Set<unknown>();
    for (let shape = this.parent; shape; shape = shape.parent) enclosing.add(shape.current);
    return enclosing.size < this.depth
      ? new Misfit('CIRCULAR_VALUE', 'the value contains itself.')
      : new Misfit('NESTING_TOO_DEEP', `the value nests more than ${MAX_NESTING} levels deep.`);
  }

  private field(id: string, name = id): Shape {
    const position = (this.positions ??= new Map()).get(id);
    if (position !== undefined) return this.children[position];
    if (this.names.length >= MOST_FIELDS) {
      throw new Misfit('TOO_MANY_FIELDS', `there are over ${MOST_FIELDS} different keys. Use a Map, or a schema.`);
    }
    const shape = new Shape(this, name);
    this.positions.set(id, this.names.length);
    this.names.push(id);
    this.children.push(shape);
    return shape;
  }

  private seeFields(object: Slots): void {
    const { names, children } = this;
    let name = '';
    let i = 0;
    try {
      for (const key in object) {
        name = key;
        // Objects nearly always list their keys in the same order, which saves looking each one up.
        (i < names.length && names[i] === key ? children[i] : this.field(key)).see(object[key]);
        i++;
      }
    } catch (error) {
      throw Misfit.inside(error, name);
    }
  }

  private seeRow(row: Slots, layout: RowLayout): void {
    if (this.lastRow?.layout !== layout) {
      const names = namesOf(layout);
      this.lastRow = { layout, fields: distinctNames(names).map((id, i) => this.field(id, names[i])) };
    }
    const { fields } = this.lastRow;
    let i = 0;
    try {
      for (; i < fields.length; i++) fields[i].see(row[layout.keys[i]]);
    } catch (error) {
      throw Misfit.inside(error, fields[i].name);
    }
  }

  private seeItems(items: readonly unknown[]): void {
    const element = this.children[0];
    let i = 0;
    try {
      for (; i < items.length; i++) element.see(items[i]);
    } catch (error) {
      throw Misfit.inside(error, i);
    }
  }

  private seeEntries(map: Map<unknown, unknown>): void {
    let i = 0;
    for (const [key, value] of map) {
      try {
        this.children[0].see(key);
        this.children[1].see(value);
      } catch (error) {
        throw Misfit.inside(error, keyStep(key, i));
      }
      i++;
    }
  }
}
