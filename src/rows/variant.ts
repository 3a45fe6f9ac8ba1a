import { spellOutControls } from '../errors/controls.js';
import { withEntryPoints } from '../errors/entry-point.js';
import { variantText } from '../values/variant-text.js';
import { joinVariant } from '../values/variant.js';
import { INSPECT } from './inspect.js';

/** A value of a variant column, in Spark's binary encoding. */
export class VariantVal {
  /** Wraps the two binaries that Spark and Parquet keep. To make a variant from text, use `parse_json`. */
  constructor(
    /** The encoded value. */
    readonly value: Uint8Array,
    /** The dictionary of its keys. */
    readonly metadata: Uint8Array,
  ) {}

  /** The value as JSON text, with any timestamps in the given zone. */
  toJson(timeZone = 'UTC'): string {
    return variantText(joinVariant(this.metadata, this.value), () => timeZone);
  }

  /** The value as JSON text. */
  toString(): string {
    return this.toJson();
  }

  /** The value as `JSON.parse` reads it: plain objects, arrays, strings and numbers. */
  toJSON(): unknown {
    return JSON.parse(this.toJson());
  }

  /** @internal */
  [INSPECT](): string {
    return spellOutControls(`VariantVal(${this})`);
  }
}
withEntryPoints(VariantVal.prototype);
