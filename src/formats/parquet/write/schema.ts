// How Spark's types are stored: the schema in the footer, and the tree by which rows are taken apart.
import { analysisError } from '../../../errors/errors.js';
import { tooDeep } from '../../../errors/limits.js';
import { Order } from '../../../kernels/assembly/parquet-write/layout.js';
import {
  BINARY,
  containsType,
  type DataType,
  type DecimalType,
  entryType,
  type Field,
  structType,
} from '../../../types/data-type.js';
import { Physical, Repetition, type SchemaElement } from '../footer.js';

/** A level must fit in a byte, and a list takes two. */
const MOST_DEPTH = 100;

/** The older kind of annotation, for readers that know no other. */
const Converted = { utf8: 0, map: 1, list: 3, decimal: 5, date: 6, micros: 10, int8: 15, int16: 16 } as const;

interface Place {
  readonly path: readonly string[];
  /** The definition level of a value that is not null. */
  readonly definition: number;
  /** How many lists it is in. */
  readonly repetition: number;
}

interface Written extends Place {
  readonly type: DataType;
  readonly isOptional: boolean;
}

export interface Column extends Written {
  readonly kind: 'column';
  /** Its place among the columns of the file. */
  readonly index: number;
  readonly physical: number;
  /** The bytes of a number in a page. */
  readonly width: number;
  /** Text has none. */
  readonly order?: Order;
}

/** The one child of a list or a map is its item. */
interface Parent extends Written {
  readonly kind: 'parent';
  readonly children: readonly Node[];
}

export type Node = Column | Parent;

interface FileSchema {
  readonly elements: readonly SchemaElement[];
  readonly fields: readonly Node[];
  readonly columns: readonly Column[];
}

type Storage = Pick<Column, 'physical' | 'width' | 'order'> & { readonly annotation?: SchemaElement };

const INT32: Storage = { physical: Physical.int32, width: 4, order: Order.int32 };
const INT64: Storage = { physical: Physical.int64, width: 8, order: Order.int64 };
const BYTES: Storage = { physical: Physical.bytes, width: 0 };

const narrowInteger = (bits: number, converted: number): Storage => ({
  ...INT32,
  annotation: { converted, logical: { integer: { bits, isSigned: true } } },
});

const timestamp = (isUtc: boolean): Storage => ({
  ...INT64,
  annotation: { converted: Converted.micros, logical: { timestamp: { isUtc, unit: { micros: {} } } } },
});

/** As in Spark, intervals are stored as plain integers, and only its schema in the footer says what they are. */
const STORAGES: Partial<Record<DataType['kind'], Storage>> = {
  void: { ...INT32, annotation: { logical: { unknown: {} } } },
  boolean: { physical: Physical.boolean, width: 1, order: Order.byte },
  tinyint: narrowInteger(8, Converted.int8),
  smallint: narrowInteger(16, Converted.int16),
  int: INT32,
  bigint: INT64,
  float: { physical: Physical.float, width: 4, order: Order.float },
  double: { physical: Physical.double, width: 8, order: Order.double },
  string: { ...BYTES, annotation: { converted: Converted.utf8, logical: { string: {} } } },
  binary: BYTES,
  date: { ...INT32, annotation: { converted: Converted.date, logical: { date: {} } } },
  timestamp: timestamp(true),
  timestamp_ntz: timestamp(false),
  yearMonth: INT32,
  dayTime: INT64,
};

function decimalStorage({ precision, scale }: DecimalType): Storage {
  const annotation = { converted: Converted.decimal, scale, precision, logical: { decimal: { scale, precision } } };
  if (precision <= 18) return { ...(precision <= 9 ? INT32 : INT64), annotation };
  const width = Math.ceil((precision * Math.log2(10) + 1) / 8);
  return { physical: Physical.fixed, width, order: Order.int128, annotation: { ...annotation, width } };
}

function checkTypes(fields: readonly Field[]): void {
  if (containsType(structType(fields), (type) => type.kind === 'struct' && type.fields.length === 0)) {
    throw analysisError(
      'EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE',
      'Parquet cannot hold rows or structs with no fields.',
    );
  }
  const unfit = fields.find(({ type }) => containsType(type, ({ kind }) => kind === 'calendarInterval'));
  if (!unfit) return;
  const message = `Parquet cannot hold the calendar interval in \`${unfit.name}\`. Cast it to a string.`;
  throw analysisError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', message);
}

/** All is optional but the keys of maps and the two parts of a variant. It throws for what Parquet cannot hold. */
export function fileSchemaOf(fields: readonly Field[]): FileSchema {
  checkTypes(fields);
  const elements: SchemaElement[] = [{ name: 'arrow_schema', childCount: fields.length }];
  const columns: Column[] = [];

  function addRepeated(name: string, childCount: number, { path, definition, repetition }: Place): Place {
    elements.push({ name, childCount, repetition: Repetition.repeated });
    return { path: [...path, name], definition: definition + 1, repetition: repetition + 1 };
  }

  function add(name: string, type: DataType, above: Place, isOptional = true): Node {
    const path = [...above.path, name];
    if (path.length - above.repetition > MOST_DEPTH) throw tooDeep(`For Parquet, \`${path[0]}\``, MOST_DEPTH);
    const own = { path, type, isOptional, definition: above.definition + +isOptional, repetition: above.repetition };
    const describe = (element: SchemaElement): number =>
      elements.push({ name, repetition: isOptional ? Repetition.optional : Repetition.required, ...element });
    const parentOf = (children: readonly Node[]): Parent => ({ ...own, kind: 'parent', children });
    switch (type.kind) {
      case 'struct':
        describe({ childCount: type.fields.length });
        return parentOf(type.fields.map((field) => add(field.name, field.type, own)));
      case 'variant':
        describe({ childCount: 2, logical: { variant: { version: 1 } } });
        return parentOf([add('value', BINARY, own, false), add('metadata', BINARY, own, false)]);
      case 'array':
        describe({ childCount: 1, converted: Converted.list, logical: { list: {} } });
        return parentOf([add('element', type.element, addRepeated('list', 1, own))]);
      case 'map': {
        describe({ childCount: 1, converted: Converted.map, logical: { map: {} } });
        const entry = addRepeated('entries', 2, own);
        const children = [add('key', type.key, entry, false), add('value', type.value, entry)];
        return parentOf([{ ...entry, kind: 'parent', type: entryType(type), isOptional: false, children }]);
      }
    }
    const { annotation, ...storage } =
      type.kind === 'decimal' ? decimalStorage(type) : (STORAGES[type.kind] as Storage);
    describe({ physical: storage.physical, ...annotation });
    const column: Column = { ...own, ...storage, kind: 'column', index: columns.length };
    columns.push(column);
    return column;
  }

  const root = { path: [], definition: 0, repetition: 0 };
  return { elements, columns, fields: fields.map(({ name, type }) => add(name, type, root)) };
}
