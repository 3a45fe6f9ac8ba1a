import { decimalText, doubleText, floatText } from './number-text.js';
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

function timestampText(micros: bigint, zone?: string): string {
  const fraction = ((micros % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const instant = Number((micros - fraction) / 1000n);
  const name = zone && new Date(instant).toLocaleString('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
  const offset = name === undefined ? '' : (/[+-]\d\d:\d\d/.exec(name)?.[0] ?? '+00:00');
  const minutes = offset ? Number(`${offset[0]}1`) * (Number(offset.slice(1, 3)) * 60 + Number(offset.slice(4))) : 0;
  const local = new Date(instant + minutes * 60_000).toISOString().slice(0, -5).replace('T', ' ');
  return local + `.${String(fraction).padStart(6, '0')}`.replace(/\.?0*$/, '') + offset;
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
      return `"${new Date(Number(node.integer) * 86_400_000).toISOString().split('T')[0]}"`;
    case 'timestamp':
    case 'timestamp_ntz':
      return `"${timestampText(node.integer, node.kind === 'timestamp' ? zone() : undefined)}"`;
  }
}

/** A variant as JSON. The zone is asked for only if it holds a timestamp. */
export const variantText = (bytes: Uint8Array, zone: () => string): string => nodeText(new VariantNode(bytes), zone);
