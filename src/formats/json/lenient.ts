import { ByteSink } from '../../values/byte-sink.js';
import { decodeUtf8, isUtf8 } from '../../values/utf8.js';
import { JsonText } from './scan.js';

/** The departures from standard JSON that Spark's options allow. */
export interface Leniency {
  readonly comments: boolean;
  readonly unquotedNames: boolean;
  readonly singleQuotes: boolean;
  readonly leadingZeros: boolean;
  readonly anyEscape: boolean;
  readonly controlCharacters: boolean;
  readonly nonNumeric: boolean;
}

/** The functions that came from Hive take single quotes, and raw control characters in strings. */
export const HIVE_SYNTAX: Leniency = {
  comments: false,
  unquotedNames: false,
  singleQuotes: true,
  leadingZeros: false,
  anyEscape: false,
  controlCharacters: true,
  nonNumeric: false,
};

const TOKEN_START = /["'/]|[\p{L}\p{N}_$@#*+.-]+/gu;
/** For when no word can need rewriting. */
const QUOTE_OR_SLASH = /["'/]/g;
const COLON_AHEAD = /\s*:/y;

/** Just past the quote that closes the one at `at`, or -1. */
function quotedEnd(source: string, at: number): number {
  for (let i = at + 1; i < source.length; i += source[i] === '\\' ? 2 : 1) if (source[i] === source[at]) return i + 1;
  return -1;
}

function commentEnd(source: string, at: number): number {
  const closer = { '/': '\n', '*': '*/' }[source[at + 1]];
  const found = closer ? source.indexOf(closer, at + 2) : -1;
  if (found < 0) return closer === '\n' ? source.length : -1;
  return found + (closer as string).length;
}

function standardString(content: string, leniency: Leniency): string {
  const plain = (character: string): string => JSON.stringify(character).slice(1, -1);
  const rewritten = content.replace(/\\[^]|[^ !#-\uffff]/g, (found) => {
    if (found.length === 1) return found === '"' || leniency.controlCharacters ? plain(found) : found;
    const isFree = leniency.anyEscape || (found[1] === "'" && leniency.singleQuotes);
    return isFree && !'"\\/bfnrtu'.includes(found[1]) ? plain(found[1]) : found;
  });
  return `"${rewritten}"`;
}

function standardWord(source: string, word: string, end: number, leniency: Leniency): string {
  COLON_AHEAD.lastIndex = end;
  if (leniency.unquotedNames && COLON_AHEAD.test(source)) return `"${word}"`;
  return leniency.leadingZeros ? word.replace(/^(-?)0+(?=\d)/, '$1') : word;
}

/**
 * Text that the strict parser refused, rewritten as standard JSON, or `undefined` if there is nothing to rewrite.
 * Keeping these rare forms out of the parser keeps its loops tight.
 *
 *   {a: 'x' , "b": 007}  →  {"a": "x" , "b": 7}
 */
export function standardize(bytes: Uint8Array, leniency: Leniency): JsonText | undefined {
  // Decoding would replace the bad bytes, and the record would then pass for a good one.
  if (!isUtf8(bytes)) return undefined;
  const source = decodeUtf8(bytes);
  const tokens = leniency.unquotedNames || leniency.leadingZeros ? TOKEN_START : QUOTE_OR_SLASH;
  // Not a string, which would keep every one of its millions of pieces on the heap.
  const result = new ByteSink();
  let copied = (tokens.lastIndex = 0);
  for (let match; (match = tokens.exec(source));) {
    const [token, at] = [match[0], match.index];
    const isString = token === '"' || (token === "'" && leniency.singleQuotes);
    const isComment = token === '/' && leniency.comments;
    const end = isString ? quotedEnd(source, at) : isComment ? commentEnd(source, at) : at + token.length;
    if (end < 0) break;
    tokens.lastIndex = end;
    let standard = isComment ? ' ' : standardWord(source, token, end, leniency);
    if (isString) standard = standardString(source.slice(at + 1, end - 1), leniency);
    if (standard === source.slice(at, end)) continue;
    result.appendText(source.slice(copied, at) + standard);
    copied = end;
  }
  if (copied === 0) return undefined;
  result.appendText(source.slice(copied));
  return JsonText.of(result.bytes.subarray(0, result.size), leniency.nonNumeric);
}
