import type { Settings } from '../../settings/settings.js';
import { childTypes, type DataType, isNested, isTimestamp, itemType, sameType } from '../../types/data-type.js';
import { variantMaker } from '../../values/variant-build.js';
import { VariantNode } from '../../values/variant.js';
import { nullVector } from '../../vector/build.js';
import { flat } from '../../vector/gather.js';
import { elementsOf, fieldOf, zeroBased } from '../../vector/nested.js';
import { validityOf } from '../../vector/nulls.js';
import { constantVector, listVector, type ListVector, structVector, type Vector } from '../../vector/vector.js';
import type { RowFunction } from '../definition.js';
import { lift } from '../lift.js';
import { withRoutine } from '../routines/with-routine.js';
import { datetimeLoop } from './datetime-loops.js';
import { decimalLoop } from './decimal-loops.js';
import { datesOf, zoneOf } from './local-time.js';
import { numberKernel } from './number-kernels.js';
import { numberLoop } from './number-loops.js';
import { castRoutine } from './routines.js';
import type { CastMode } from './rules.js';
import { valueCaster } from './value-cast.js';
import { variantCaster } from './variant-cast.js';

type VectorCast = (vector: Vector) => Vector;

const isBytes = ({ kind }: DataType): boolean => kind === 'string' || kind === 'binary';

function nestedCaster(from: DataType, to: DataType, mode: CastMode, settings: Settings): VectorCast {
  if ((from.kind === 'array' || from.kind === 'map') && (to.kind === 'array' || to.kind === 'map')) {
    const castItems = vectorCaster(itemType(from), itemType(to), mode, settings);
    return (vector) => {
      const list = flat<ListVector>(vector);
      return listVector(zeroBased(list.offsets), castItems(elementsOf(list)), list.valid);
    };
  }
  const targets = childTypes(to);
  const casts = childTypes(from).map((type, i) => vectorCaster(type, targets[i], mode, settings));
  return (vector) =>
    structVector(
      vector.length,
      casts.map((cast, i) => cast(fieldOf(vector, i))),
      validityOf(vector),
    );
}

function rowCaster(from: DataType, to: DataType, mode: CastMode, settings: Settings): RowFunction {
  if (to.kind === 'variant') return variantMaker(from);
  if (from.kind !== 'variant') return valueCaster(from, to, mode, settings);
  const cast = variantCaster(to, mode === 'try', settings);
  return (bytes: Uint8Array) => cast(new VariantNode(bytes));
}

function plainCaster(from: DataType, to: DataType, mode: CastMode, settings: Settings): VectorCast {
  if (isTimestamp(from) && to.kind === 'date') return (vector) => datesOf(vector, zoneOf(from, settings));
  const byValue = lift({ types: [from], type: to }, rowCaster(from, to, mode, settings), {
    keepsBytes: to.kind === 'string',
  });
  const loop = decimalLoop(from, to) ?? numberLoop(from, to) ?? datetimeLoop(from, to, settings);
  const kernel = numberKernel(from, to);
  return (vector) => kernel?.(vector) ?? loop?.(vector) ?? byValue([vector], vector.length);
}

/** Casts whole vectors. Lists keep their offsets and structs their nulls: only the leaves that differ are rebuilt. */
export function vectorCaster(from: DataType, to: DataType, mode: CastMode, settings: Settings): VectorCast {
  if (sameType(from, to, false) || (isBytes(from) && isBytes(to))) return (vector) => vector;
  if (from.kind === 'void') return (vector) => nullVector(to, vector.length);
  const general = (isNested(from) && isNested(to) ? nestedCaster : plainCaster)(from, to, mode, settings);
  const kernel = withRoutine(
    ([vector]) => general(vector),
    to,
    () => castRoutine(from, to, settings),
  );
  const cast = (vector: Vector): Vector => kernel([vector], vector.length);
  return (vector) =>
    vector.kind === 'constant' && vector.length > 0
      ? constantVector(flat(cast(vector.base)), vector.length)
      : cast(vector);
}
