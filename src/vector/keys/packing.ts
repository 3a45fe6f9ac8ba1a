/** A stretch of bits in a key, which holds a value less `base`. */
export interface Field {
  readonly base: bigint;
  readonly bits: number;
}

interface PlacedField extends Field {
  /** The byte at which its word begins. */
  readonly at: number;
  readonly shift: number;
}

export interface Packing {
  readonly fields: readonly PlacedField[];
  /** Bytes a key. */
  readonly stride: number;
  readonly bits: number;
}

export type Range = readonly [least: bigint, greatest: bigint];

/** Keys of more bits than this will never have a slot each. */
export const MOST_DIRECT_BITS = 26;
/** What a field gains beyond its need, where that costs nothing: each widening codes all the keys again. */
const SPARE_BITS = 4;

/** Fields one after another. None lies across two words. */
export function packingOf(fields: readonly Field[]): Packing {
  let [at, used] = [0, 0];
  const placed = fields.map(({ base, bits }): PlacedField => {
    if (used + bits > 64) [at, used] = [at + 8, 0];
    used += bits;
    return { base, bits, at, shift: used - bits };
  });
  return { fields: placed, stride: at + 8, bits: fields.reduce((sum, { bits }) => sum + bits, 0) };
}

/** A field that also holds a range. It has its room to spare on the side where it grew, or on both if it is new. */
function widened(field: Field, [least, greatest]: Range, isNew: boolean, spareBits: number): Field {
  const top = field.base + (1n << BigInt(field.bits)) - 1n;
  if (least > greatest || field.bits === 64 || (least >= field.base && greatest <= top)) return field;
  const low = isNew || least < field.base ? least : field.base;
  const span = (isNew || greatest > top ? greatest : top) - low;
  const bits = span === 0n ? 0 : span.toString(2).length + spareBits;
  if (bits >= 64) return { base: 0n, bits: 64 };
  const slack = (1n << BigInt(bits)) - 1n - span;
  const base = low - (isNew ? slack / 2n : least < field.base ? slack : 0n);
  return { base: low >= 0n && base < 0n ? 0n : base, bits };
}

/** A packing that also holds a range for each field. `areFlags` marks those that never need over one bit. */
export function packingWith(
  { fields }: Packing,
  ranges: readonly Range[],
  areFlags: readonly boolean[],
  isNew: boolean,
): Packing {
  const withSpare = (bits: number): Packing =>
    packingOf(
      fields.map((field, i) =>
        areFlags[i] ? widened(field, ranges[i], false, 0) : widened(field, ranges[i], isNew, bits),
      ),
    );
  const [tight, roomy] = [withSpare(0), withSpare(SPARE_BITS)];
  return tight.bits > MOST_DIRECT_BITS && roomy.stride === tight.stride ? roomy : tight;
}

/** Whether every key of the one packing reads the same in the other. */
export const keepsKeys = (before: Packing, after: Packing): boolean =>
  before.stride === after.stride &&
  before.fields.every(({ base, bits, at, shift }, i) => {
    const field = after.fields[i];
    return field.base === base && (bits === 0 || (field.at === at && field.shift === shift));
  });
