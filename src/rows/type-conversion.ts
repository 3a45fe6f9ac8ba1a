import { parseDataType } from '../sql/parse.js';
import type { DataType } from '../types/data-type.js';
import { instanceOf, type TypeLike } from './types.js';

export type { TypeLike } from './types.js';
/** @internal */
export { toPublicSchema, toPublicType } from './types.js';

/** The plain type that the engine works with. */
export const toDataType = (type: TypeLike): DataType =>
  typeof type === 'string' ? parseDataType(type) : instanceOf(type).toPlain();
