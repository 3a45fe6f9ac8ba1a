// Walks the tables of messages.ts over a library's reader and writer. Codecs that compile a schema need `eval`.
import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { fieldsOf, type MessageField } from './fields.js';
import { ENUMS, type Message, MESSAGES } from './messages.js';

type Scalar = 'string' | 'bytes' | 'bool' | 'int32' | 'int64' | 'float' | 'double';

const WIRE_TYPES: Readonly<Record<Scalar, WireType>> = {
  string: WireType.LengthDelimited,
  bytes: WireType.LengthDelimited,
  bool: WireType.Varint,
  int32: WireType.Varint,
  int64: WireType.Varint,
  float: WireType.Bit32,
  double: WireType.Bit64,
};

/** A map travels as a list of these. */
const entryFields = (type: string): MessageField[] => [
  { name: 'key', number: 1, type: 'string', shape: 'one' },
  { name: 'value', number: 2, type, shape: 'one' },
];

function writeValue(
  writer: BinaryWriter,
  number: number,
  type: string | readonly MessageField[],
  value: unknown,
): void {
  if (typeof type !== 'string' || type in MESSAGES) {
    writer.tag(number, WireType.LengthDelimited).fork();
    writeFields(writer, typeof type === 'string' ? fieldsOf(type) : type, value as Message);
    writer.join();
  } else if (type in ENUMS)
    writer.tag(number, WireType.Varint).int32(ENUMS[type].split(' ').indexOf(value as string) + 1);
  else writer.tag(number, WIRE_TYPES[type as Scalar])[type as Scalar](value as never);
}

function writeFields(writer: BinaryWriter, fields: readonly MessageField[], message: Message): void {
  for (const { name, number, type, shape } of fields) {
    const value = message[name];
    if (value === undefined) continue;
    if (shape === 'one') writeValue(writer, number, type, value);
    else if (shape === 'list') for (const item of value as unknown[]) writeValue(writer, number, type, item);
    else
      for (const [key, item] of Object.entries(value as object))
        writeValue(writer, number, entryFields(type), { key, value: item });
  }
}

function readValue(reader: BinaryReader, type: string): unknown {
  if (type in MESSAGES) return decode(type, reader.bytes());
  return type in ENUMS ? ENUMS[type].split(' ')[reader.int32() - 1] : reader[type as Scalar]();
}

function readFields(bytes: Uint8Array, fields: readonly MessageField[]): Message {
  const message: Record<string, unknown> = {};
  for (const reader = new BinaryReader(bytes); reader.pos < reader.len;) {
    const [number, wireType] = reader.tag();
    const field = fields.find((candidate) => candidate.number === number);
    if (!field) reader.skip(wireType);
    else if (field.shape === 'one') message[field.name] = readValue(reader, field.type);
    else if (field.shape === 'list') ((message[field.name] ??= []) as unknown[]).push(readValue(reader, field.type));
    else {
      const { key = '', value } = readFields(reader.bytes(), entryFields(field.type));
      message[field.name] = { ...(message[field.name] as object), [key as string]: value };
    }
  }
  return message;
}

export function encode(type: string, message: Message): Uint8Array {
  const writer = new BinaryWriter();
  writeFields(writer, fieldsOf(type), message);
  return writer.finish();
}

/** Fields that are absent, or that the tables lack, are left out. */
export const decode = <T = Message>(type: string, bytes: Uint8Array): T => readFields(bytes, fieldsOf(type)) as T;
