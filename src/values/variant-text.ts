import { dateText, timestampNtzText, timestampText, twoDigits } from './datetime-text.js';
import { decimalText, doubleText, floatText } from './number-text.js';
import { offsetAt } from './time-zone.js';
import { VariantNode } from './variant.js';

/** A JSON string as Spark writes it, with the digits of an escape in upper case. */
export function quoteJson(text: string): string {
  const quoted = JSON.stringify(text);
  if (!quoted.includes('\\u')) return quoted;
  return quoted.replace(/\\(?:u(.{4})|.)/g, (escape, digits?: string) =>
    digits ? `\\u${digits.toUpperCase()}` : escape,
  );
}

export const base64Text = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

function zonedText(instant: bigint, zone: string): string {
  const offset = offsetAt(instant, zone);
  const minutes = Math.floor(Math.abs(offset) / 60);
  const clock = `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
  return `${timestampText(instant, zone)}${offset < 0 ? '-' : '+'}${clock}`;
}

/** One part of a variant as JSON. */
export function nodeText(node: VariantNode, zone: () => string): string {
  switch (node.kind) {
    case 'object':
      return `{${node.children().map((child, i) => `${quoteJson(node.key(i))}:${nodeText(child, zone)}`)}}`;
    case 'array':
      return `[${node.children().map((child) => nodeText(child, zone))}]`;
    case 'void':
      return 'null';
    case 'boolean':
      return String(node.boolean);
    case 'bigint':
      return String(node.integer);
    case 'decimal': {
      const { unscaled, scale } = node.decimal;
      return decimalText(unscaled, scale);
    }
    case 'float':
    case 'double': {
      const text = (node.kind === 'float' ? floatText : doubleText)(node.number);
      return Number.isFinite(node.number) ? text : `"${text}"`;
    }
    case 'string':
    case 'uuid':
      return quoteJson(node.text);
    case 'binary':
      return `"${base64Text(node.payload)}"`;
    case 'date':
      return `"${dateText(Number(node.integer))}"`;
    case 'timestamp':
      return `"${zonedText(node.integer, zone())}"`;
    case 'timestamp_ntz':
      return `"${timestampNtzText(node.integer)}"`;
  }
}

/** A variant as JSON. The zone is asked for only if it holds a timestamp. */
export const variantText = (bytes: Uint8Array, zone: () => string): string => nodeText(new VariantNode(bytes), zone);
