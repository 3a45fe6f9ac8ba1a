/** A short account of any JavaScript value, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `the string '${value.length > 40 ? `${value.slice(0, 37)}...` : value}'`;
  if (typeof value === 'number' || typeof value === 'bigint') return `the ${typeof value} ${value}`;
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object' || value === null) return String(value);
  const className: string = Object.getPrototypeOf(value)?.constructor?.name || 'Object';
  const name = className === 'Object' || className === 'Array' ? className.toLowerCase() : className.replace(/^_/, '');
  return `${/^[aeio]/i.test(name) ? 'an' : 'a'} ${name}`;
}
