import { BINARY, type DataType, field, structType, VARIANT } from '../../types/data-type.js';
import { ByteSink } from '../../values/byte-sink.js';
import type { Value } from '../../values/value.js';
import { type Member, VariantBuilder } from '../../values/variant-build.js';
import { joinVariant, VariantNode } from '../../values/variant.js';
import { vectorOf } from '../../vector/build.js';
import { valuesOf } from '../../vector/read.js';
import type { Vector } from '../../vector/vector.js';
import { type Group, type Stored, typeOfStored } from './schema.js';

// A writer may shred a variant: the parts that have the usual shape go into ordinary columns under `typed_value`,
// and whatever is left stays encoded in `value`.

type Fields = readonly Value[] | null;

function partOf(group: Stored, fields: Fields, name: string): { stored?: Stored; value: Value } {
  const children = group.kind === 'group' ? group.children : [];
  const at = children.findIndex((child) => child.name === name);
  return { stored: children[at], value: fields?.[at] ?? null };
}

const isPresent = (fields: Fields): boolean => fields?.some((part) => part !== null) ?? false;

function rebuild(builder: VariantBuilder, metadata: Uint8Array, group: Stored, fields: Fields): void {
  const encoded = partOf(group, fields, 'value').value as Uint8Array | null;
  const rest = encoded && joinVariant(metadata, encoded);
  const { stored, value } = partOf(group, fields, 'typed_value');
  if (!stored || value === null) return builder.addValue(rest, VARIANT);
  if (stored.kind === 'leaf') return builder.addValue(value, stored.type as DataType);
  const start = builder.position;
  const members: Member[] = [];
  (value as readonly Fields[]).forEach((part, i) => {
    const child = stored.kind === 'list' ? stored.item : (stored as Group).children[i];
    if (stored.kind === 'group' && !isPresent(part)) return;
    members.push(builder.member(stored.kind === 'group' ? builder.keyFor(child.name) : undefined));
    rebuild(builder, metadata, child, part);
  });
  if (stored.kind === 'list') return builder.endArray(start, members);
  const others = rest && new VariantNode(rest);
  others?.children().forEach((child, i) => {
    members.push(builder.member(builder.keyFor(others.key(i))));
    builder.addValue(child.toBytes(), VARIANT);
  });
  builder.endObject(start, members);
}

export function variantsOf(struct: Vector, group: Group, path: string): Vector {
  const type = structType(group.children.map((child) => field(child.name, typeOfStored(child, path, [group.name]))));
  const [builder, sink] = [new VariantBuilder(), new ByteSink()];
  const variants = valuesOf<Fields>(struct, type).map((fields) => {
    const [metadata, encoded, typed] = ['metadata', 'value', 'typed_value'].map(
      (name) => partOf(group, fields, name).value as Uint8Array | null,
    );
    // Under a null parent, a required field comes back empty.
    if (!metadata?.length) return null;
    if (encoded && typed === null) return joinVariant(metadata, encoded);
    builder.reset();
    rebuild(builder, metadata, group, fields);
    sink.size = 0;
    builder.writeTo(sink);
    return sink.toBytes();
  });
  return vectorOf(BINARY, variants);
}
