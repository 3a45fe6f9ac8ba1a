import { type ArrowField, EXTENSION_KEY, TypeId } from '../../arrow/arrow-data.js';
import { fieldsOf } from '../../arrow/import-type.js';
import { fieldUsage, type Usage } from '../../plan/source.js';
import type { Settings } from '../../settings/settings.js';
import {
  arrayType,
  BINARY,
  childTypes,
  type DataType,
  field,
  type Field,
  itemType,
  mapType,
  STRING,
  structType,
  VOID,
} from '../../types/data-type.js';
import { matchFields } from '../conform.js';
import { type FileType, remarkOnExtension } from '../merge.js';

const extensionOf = ({ metadata }: ArrowField): string | undefined => metadata?.get(EXTENSION_KEY);

const isUuid = (own: ArrowField): boolean => extensionOf(own) === 'arrow.uuid' && own.type.byteWidth === 16;

/** The fields that a record batch lists, each before those inside it. A dictionary's own are listed elsewhere. */
export const nodesOf = (fields: readonly ArrowField[]): ArrowField[] =>
  fields.flatMap((own) => [own, ...(own.type.typeId === TypeId.dictionary ? [] : nodesOf(own.type.children ?? []))]);

function fileTypeOf(type: DataType, own: ArrowField, empty: ReadonlySet<ArrowField>): FileType {
  const children = own.type.children ?? [];
  if (type.kind === 'struct') return structType(withFileTypes(type.fields, children, empty));
  if (type.kind === 'array') return arrayType(fileTypeOf(type.element, children[0], empty));
  if (type.kind === 'map') {
    const [key, value] = childTypes(fileTypeOf(itemType(type), children[0], empty));
    return mapType(key, value);
  }
  const standIn = empty.has(own) ? 'typed' : undefined;
  if (isUuid(own)) return { ...STRING, standIn };
  const extension = extensionOf(own);
  const isBare = extension && type.kind !== 'string' && type.kind !== 'variant';
  return { ...type, standIn, remark: isBare ? remarkOnExtension(extension) : undefined };
}

const withFileTypes = (fields: readonly Field[], own: readonly ArrowField[], empty: ReadonlySet<ArrowField>): Field[] =>
  fields.map((each, i) => ({ ...each, type: fileTypeOf(each.type, own[i], empty) }));

/** The columns of a file, in which the `empty` fields have only nulls. */
export const fileFieldsOf = (own: readonly ArrowField[], empty: ReadonlySet<ArrowField>): Field[] =>
  withFileTypes(fieldsOf(own, []), own, empty);

/** A field's own type, but `void` wherever nothing is wanted of it. Those parts may be of types that cannot be imported. */
export function typeToImport(
  own: ArrowField,
  wanted: DataType,
  usage: Usage,
  settings: Settings,
  path: readonly string[] = [],
): DataType {
  const { typeId } = own.type;
  const children = own.type.children ?? [];
  const inner = (child: ArrowField, type: DataType, used: Usage): DataType =>
    typeToImport(child, type, used, settings, [...path, own.name]);
  if (usage === false) return VOID;
  if (isUuid(own)) return wanted.kind === 'binary' ? BINARY : STRING;
  if (typeId === TypeId.struct && wanted.kind === 'struct') {
    const places = matchFields(children, wanted.fields, settings);
    return structType(
      children.map((child, at) => {
        const i = places.indexOf(at);
        return field(child.name, i < 0 ? VOID : inner(child, wanted.fields[i].type, fieldUsage(usage, i)));
      }),
    );
  }
  if (typeId === TypeId.map && wanted.kind === 'map' && children[0].type.children?.length === 2) {
    const [key, value] = children[0].type.children;
    return mapType(inner(key, wanted.key, true), inner(value, wanted.value, fieldUsage(usage, 1)));
  }
  const isList = typeId === TypeId.list || typeId === TypeId.largeList || typeId === TypeId.fixedSizeList;
  if (isList && wanted.kind === 'array') return arrayType(inner(children[0], wanted.element, usage));
  return fieldsOf([own], [], path)[0].type;
}
