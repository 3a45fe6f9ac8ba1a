import type { Settings } from '../settings/settings.js';
import {
  type ArrayType,
  type DataType,
  isIntegral,
  isNumeric,
  isOrderable,
  type MapType,
  type StructType,
} from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import { comparatorOf } from '../values/compare.js';
import { fixedLayoutOf } from '../vector/allocate.js';
import { valuesOf } from '../vector/read.js';
import { type FlatVector, listVector, structVector, type Validity } from '../vector/vector.js';
import { distinctNames, itemsOf, kindOfObject, namesOf } from './classify.js';
import { keyStep, Misfit, wrongKind } from './misfit.js';
import { isPlainObject, layoutOf, type RowLayout, type Slots } from './row.js';
import { converterOf } from './scalars-in.js';
import { BytesWriter, LongWriter, NumberWriter, OffsetWriter, WideWriter, Writer } from './writer.js';

export interface WriterContext {
  readonly settings: Settings;
  /** Whether the type came from the data. A schema that the user gave takes a Row's fields by position, as in PySpark. */
  readonly isInferred: boolean;
}

const unlessAllowed = (nullable: boolean): string | undefined =>
  nullable ? undefined : 'FIELD_NOT_NULLABLE_WITH_NAME';

class ListWriter extends OffsetWriter {
  private readonly elements: Writer;

  constructor(
    whenNull: string | undefined,
    private readonly type: ArrayType,
    context: WriterContext,
  ) {
    super(whenNull);
    this.elements = writerOf(type.element, unlessAllowed(type.containsNull), context);
  }

  protected put(value: unknown, row: number): void {
    if (typeof value !== 'object' || kindOfObject(value as object) !== 'array') throw wrongKind(value, this.type);
    const items = itemsOf(value as object);
    const { elements } = this;
    let i = 0;
    try {
      for (; i < items.length; i++) elements.add(items[i]);
    } catch (error) {
      throw Misfit.inside(error, i);
    }
    this.endRow(row, elements.length);
  }

  protected build(valid: Validity): FlatVector {
    return listVector(this.ownOffsets(), this.elements.finish(), valid);
  }
}

class MapWriter extends OffsetWriter {
  private readonly keys: Writer;
  private readonly values: Writer;
  /** The JavaScript type of keys that stay distinct when they are converted. */
  private readonly exactKeys: string | undefined;
  private probe: Writer | undefined;

  constructor(
    whenNull: string | undefined,
    private readonly type: MapType,
    private readonly context: WriterContext,
  ) {
    super(whenNull);
    this.exactKeys = type.key.kind === 'string' ? 'string' : isIntegral(type.key) ? 'number' : undefined;
    this.keys = writerOf(type.key, 'NULL_MAP_KEY', context);
    this.values = writerOf(type.value, unlessAllowed(type.valueContainsNull), context);
  }

  protected put(value: unknown, row: number): void {
    const first = this.keys.length;
    if (isPlainObject(value) && this.type.key.kind === 'string') {
      for (const key in value) this.addEntry(key, value[key], first);
    } else {
      const map = this.mapOf(value);
      let mayRepeat = false;
      for (const [key, item] of map) {
        this.addEntry(key, item, first);
        mayRepeat ||= typeof key !== this.exactKeys;
      }
      if (mayRepeat && map.size > 1) this.checkDistinct([...map.keys()]);
    }
    this.endRow(row, this.keys.length);
  }

  private mapOf(value: unknown): ReadonlyMap<unknown, unknown> {
    if (typeof value === 'object' && kindOfObject(value as object) === 'map') return value as Map<unknown, unknown>;
    if (!isPlainObject(value)) throw wrongKind(value, this.type);
    return new Map(Object.entries(value).map(([key, item]) => [this.keyFromProperty(key), item]));
  }

  /** Keys that JavaScript tells apart may be one key to Spark: two equal Dates, or `1` and `1n`. */
  private checkDistinct(keys: readonly unknown[]): void {
    const type = this.type.key;
    if (!isOrderable(type)) return;
    const probe = (this.probe ??= writerOf(type, undefined, this.context));
    for (const key of keys) probe.add(key);
    const compare = comparatorOf(type);
    const sorted = valuesOf(probe.finish(), type).sort(compare);
    if (sorted.every((key, i) => i === 0 || compare(sorted[i - 1], key) !== 0)) return;
    throw new Misfit('DUPLICATED_MAP_KEY', `two keys of the map are the same ${typeName(type)}.`);
  }

  /** An object's keys are always strings, even in `{ 1: 'a' }`. */
  private keyFromProperty(key: string): unknown {
    if (!isNumeric(this.type.key) || this.type.key.kind === 'decimal') return key;
    return String(Number(key)) === key ? Number(key) : /^-?[1-9]\d*$/.test(key) ? BigInt(key) : key;
  }

  private addEntry(key: unknown, value: unknown, first: number): void {
    const position = this.values.length - first;
    try {
      this.keys.add(key);
      this.values.add(value);
    } catch (error) {
      throw Misfit.inside(error, keyStep(key, position));
    }
  }

  protected build(valid: Validity): FlatVector {
    const entries = structVector(this.keys.length, [this.keys.finish(), this.values.finish()]);
    return listVector(this.ownOffsets(), entries, valid);
  }
}

class StructWriter extends Writer {
  private readonly children: Writer[];
  private readonly names: string[];
  private readonly positions: Map<string, number>;
  private lastRow: { layout: RowLayout; keys: readonly (PropertyKey | undefined)[] } | undefined;

  constructor(
    whenNull: string | undefined,
    private readonly type: StructType,
    private readonly context: WriterContext,
  ) {
    super(whenNull);
    this.children = type.fields.map((field) => writerOf(field.type, unlessAllowed(field.nullable), context));
    this.names = type.fields.map(({ name }) => name);
    this.positions = new Map(distinctNames(this.names).map((name, position) => [name, position]));
  }

  protected put(value: unknown): void {
    if (typeof value !== 'object') throw wrongKind(value, this.type);
    const layout = layoutOf(value as object);
    const kind = layout ? 'struct' : kindOfObject(value as object);
    if (layout) this.putRow(value as Slots, layout);
    else if (kind === 'struct') this.putObject(value as Slots);
    else if (kind === 'array') this.putTuple(itemsOf(value as object));
    else if (kind === 'map') this.putObject(Object.fromEntries(value as Map<string, unknown>));
    else throw wrongKind(value, this.type);
  }

  /** A missing key is a null, and a key that the schema lacks is left out. */
  private putObject(object: Slots): void {
    const { children, names } = this;
    let i = 0;
    try {
      // While the keys come in the schema's order, V8 reads them without a look-up.
      for (const key in object) {
        if (i === names.length || key !== names[i]) break;
        children[i].add(object[key]);
        i++;
      }
      for (; i < names.length; i++) {
        const name = names[i];
        children[i].add(name in Object.prototype && !Object.hasOwn(object, name) ? null : object[name]);
      }
    } catch (error) {
      throw Misfit.inside(error, names[i]);
    }
  }

  private putTuple(values: readonly unknown[]): void {
    const { children } = this;
    this.checkCount(values.length);
    let i = 0;
    try {
      for (; i < children.length; i++) children[i].add(values[i]);
    } catch (error) {
      throw Misfit.inside(error, this.names[i]);
    }
  }

  private putRow(row: Slots, layout: RowLayout): void {
    if (this.lastRow?.layout !== layout) this.lastRow = { layout, keys: this.keysIn(layout) };
    this.putTuple(this.lastRow.keys.map((key) => (key === undefined ? null : row[key])));
  }

  /** The property of such rows that holds each field. */
  private keysIn(layout: RowLayout): readonly (PropertyKey | undefined)[] {
    if (!this.context.isInferred) return layout.keys;
    if (!layout.names) this.checkCount(layout.keys.length);
    const keys = this.names.map((): PropertyKey | undefined => undefined);
    for (const [i, name] of distinctNames(namesOf(layout)).entries()) {
      keys[this.positions.get(name) ?? i] = layout.keys[i];
    }
    return keys;
  }

  private checkCount(count: number): void {
    if (count === this.names.length) return;
    const detail = `expected ${this.names.length} values (${this.names.join(', ')}), but got ${count}.`;
    throw new Misfit('FIELD_STRUCT_LENGTH_MISMATCH', detail);
  }

  protected skip(): void {
    for (const child of this.children) child.addNull();
  }

  protected build(valid: Validity): FlatVector {
    const children = this.children.map((child) => child.finish());
    return structVector(this.length, children, valid);
  }
}

export function writerOf(type: DataType, whenNull: string | undefined, context: WriterContext): Writer {
  if (type.kind === 'array') return new ListWriter(whenNull, type, context);
  if (type.kind === 'map') return new MapWriter(whenNull, type, context);
  if (type.kind === 'struct') return new StructWriter(whenNull, type, context);
  const convert = converterOf(type, context.settings);
  const layout = fixedLayoutOf(type);
  if (!layout) return new BytesWriter(whenNull, type.kind === 'string', convert);
  if (layout.width === 16) return new WideWriter(whenNull, type, convert);
  if (layout.Class === BigInt64Array) return new LongWriter(whenNull, type.kind === 'bigint', convert);
  return new NumberWriter(whenNull, type, layout, convert);
}
