export type { FieldJson, TypeJson } from '../types/type-json.js';
export { Decimal } from './decimal.js';
export { CalendarInterval, DayTimeInterval, YearMonthInterval } from './intervals.js';
export { Row, type RowConstructor, type RowMethods } from './row.js';
export {
  type AnsiIntervalType,
  BinaryType,
  BooleanType,
  ByteType,
  CalendarIntervalType,
  DateType,
  DayTimeIntervalType,
  DecimalType,
  DoubleType,
  FloatType,
  IntegerType,
  type IntervalTypeClass,
  LongType,
  NullType,
  ShortType,
  type SimpleTypeClass,
  StringType,
  TimestampNTZType,
  TimestampType,
  VariantType,
  YearMonthIntervalType,
} from './scalar-types.js';
export { AtomicType, type Callable, DataType, FractionalType, IntegralType, NumericType } from './type-base.js';
export { ArrayType, MapType, StructField, StructType, type TypeLike } from './types.js';
export { VariantVal } from './variant.js';
export type { TypeValue } from './static-types.js';
export type { ObjectOf, RowOf, Untyped } from './static-values.js';
