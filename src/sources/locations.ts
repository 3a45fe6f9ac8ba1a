import { notImplemented } from '../errors/errors.js';
import { paths } from '../platform/platform.js';
import type { InputFile } from '../storage/input-file.js';

/** An absolute path from a path or a `file:` URI. */
export function localPath(location: string): string {
  const scheme = /^([a-z][a-z\d+.-]+):\/\//i.exec(location)?.[1];
  if (scheme && scheme.toLowerCase() !== 'file') throw notImplemented(`${scheme}:// locations, such as ${location}`);
  if (!/^file:/i.test(location)) return paths().resolve(location);
  const path = unescapePath(location.replace(/^file:(\/\/(localhost)?)?/i, ''));
  return paths().resolve(path.replace(/^\/(?=[a-z]:)/i, ''));
}

/** Undoes `%20` and its like, leaving any other percent sign alone. */
export const unescapePath = (text: string): string =>
  text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });

export function uriOf({ path, content }: InputFile): string {
  if (content) return '';
  if (/^\/[\w./=-]*$/.test(path)) return `file://${path}`;
  const segments = path.split(paths().sep).map((name) => encodeURI(name).replace(/[?#]/g, encodeURIComponent));
  return `file://${segments[0] ? '/' : ''}${segments.join('/')}`;
}
