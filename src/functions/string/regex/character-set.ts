/** Sets of characters, written as JavaScript patterns that each match one code point. */

/** What goes between the brackets of a class, or a whole pattern where no class can say it. */
export type CharacterSet = { readonly members: string } | { readonly pattern: string };

export const ANY_CHARACTER = '[^]';

function escapeCode(code: number): string {
  const character = String.fromCodePoint(code);
  return /\w/.test(character) ? character : `\\u{${code.toString(16)}}`;
}

export const patternOf = (set: CharacterSet): string => ('members' in set ? `[${set.members}]` : set.pattern);

export const complement = (set: CharacterSet): CharacterSet => ({
  pattern: 'members' in set ? `[^${set.members}]` : `(?:(?!${set.pattern})${ANY_CHARACTER})`,
});

export const intersection = (a: CharacterSet, b: CharacterSet): CharacterSet => ({
  pattern: `(?:(?=${patternOf(a)})${patternOf(b)})`,
});

export function union(sets: readonly CharacterSet[]): CharacterSet {
  if (sets.length === 1) return sets[0];
  if (sets.every((set) => 'members' in set)) return { members: sets.map((set) => set.members).join('') };
  // A plain alternation of sets that overlap would backtrack into each of them.
  return { pattern: `(?:(?=${sets.map(patternOf).join('|')})${ANY_CHARACTER})` };
}

/** Java ignores the case of ASCII letters alone, unless it is asked for Unicode's. */
export type CaseFolding = 'none' | 'ascii' | 'unicode';

const LAST_CASED = { none: -1, ascii: 0x7f, unicode: 0x1e943 };

/** The code points `[low, high]`, and their other cases. */
export function rangeOf(low: number, high: number, folding: CaseFolding): CharacterSet {
  let members = low === high ? escapeCode(low) : `${escapeCode(low)}-${escapeCode(high)}`;
  for (let code = low; code <= Math.min(high, LAST_CASED[folding]); code++) {
    const character = String.fromCodePoint(code);
    for (const other of [character.toUpperCase(), character.toUpperCase().toLowerCase()]) {
      const otherCode = other.codePointAt(0) as number;
      if (other.length === character.length && (otherCode < low || otherCode > high)) members += escapeCode(otherCode);
    }
  }
  return { members };
}

const ALPHABETIC = '\\p{Alphabetic}';
const UNICODE_WORD = `${ALPHABETIC}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}`;
const UNICODE_GRAPH = '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}';
const UNICODE_HEX = '\\p{Nd}\\p{Hex_Digit}';

/** Each class in ASCII, and as the flag `U` widens it. */
const POSIX: Readonly<Record<string, readonly [string, string]>> = {
  Lower: ['a-z', '\\p{Lowercase}'],
  Upper: ['A-Z', '\\p{Uppercase}'],
  ASCII: ['\\x00-\\x7f', '\\x00-\\x7f'],
  Alpha: ['a-zA-Z', ALPHABETIC],
  Digit: ['0-9', '\\p{Nd}'],
  Alnum: ['a-zA-Z0-9', `${ALPHABETIC}\\p{Nd}`],
  Punct: ['\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e', '\\p{P}'],
  Graph: ['\\x21-\\x7e', UNICODE_GRAPH],
  Print: ['\\x20-\\x7e', `${UNICODE_GRAPH}\\p{Zs}`],
  Blank: [' \\t', '\\p{Zs}\\t'],
  Cntrl: ['\\x00-\\x1f\\x7f', '\\p{Cc}'],
  XDigit: ['0-9a-fA-F', UNICODE_HEX],
  Space: [' \\t-\\r', '\\p{White_Space}'],
};

const HORIZONTAL_SPACE = '\\p{Zs}\\t\\u180e';
export const VERTICAL_SPACE = '\\n-\\r\\x85\\u2028\\u2029';

const SHORTHANDS: Readonly<Record<string, readonly [string, string]>> = {
  d: POSIX.Digit,
  s: POSIX.Space,
  w: ['\\w', UNICODE_WORD],
  h: [HORIZONTAL_SPACE, HORIZONTAL_SPACE],
  v: [VERTICAL_SPACE, VERTICAL_SPACE],
};

/** The set that `\d`, `\W` and their like stand for. */
export function shorthandSet(letter: string, isUnicode: boolean): CharacterSet | undefined {
  if (!/^[dswhv]$/i.test(letter)) return undefined;
  const set = { members: SHORTHANDS[letter.toLowerCase()][Number(isUnicode)] };
  return letter in SHORTHANDS ? set : complement(set);
}

const JAVA_CLASSES: Readonly<Record<string, string>> = {
  javaLowerCase: '\\p{Lowercase}',
  javaUpperCase: '\\p{Uppercase}',
  javaTitleCase: '\\p{Lt}',
  javaAlphabetic: ALPHABETIC,
  javaIdeographic: '\\p{Ideographic}',
  javaDigit: '\\p{Nd}',
  javaDefined: '\\p{Assigned}',
  javaLetter: '\\p{L}',
  javaLetterOrDigit: '\\p{L}\\p{Nd}',
  javaSpaceChar: '\\p{Z}',
  javaWhitespace: '\\t-\\r\\x1c-\\x20\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000',
  javaISOControl: '\\p{Cc}',
  javaMirrored: '\\p{Bidi_Mirrored}',
  javaJavaIdentifierStart: '\\p{L}\\p{Nl}\\p{Sc}\\p{Pc}',
  javaJavaIdentifierPart: '\\p{L}\\p{Nl}\\p{Sc}\\p{Pc}\\p{Nd}\\p{Mc}\\p{Mn}\\p{Cf}',
  javaUnicodeIdentifierStart: '\\p{ID_Start}',
  javaUnicodeIdentifierPart: '\\p{ID_Continue}',
  LD: '\\p{L}\\p{Nd}',
  L1: '\\x00-\\xff',
  all: '\\x00-\\u{10ffff}',
};

/** The names after `Is` that JavaScript spells in another way, in lower case without underscores. */
const PROPERTIES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(Object.entries(POSIX).map(([name, sets]) => [name.toLowerCase(), sets[1]])),
  titlecase: '\\p{Lt}',
  whitespace: '\\p{White_Space}',
  hexdigit: UNICODE_HEX,
  joincontrol: '\\p{Join_Control}',
  word: UNICODE_WORD,
};

/** JavaScript knows no Unicode blocks, so the much used ones are listed. */
const BLOCKS: Readonly<Record<string, readonly [number, number]>> = {
  basiclatin: [0, 0x7f],
  latin1supplement: [0x80, 0xff],
  latinextendeda: [0x100, 0x17f],
  latinextendedb: [0x180, 0x24f],
  combiningdiacriticalmarks: [0x300, 0x36f],
  greek: [0x370, 0x3ff],
  cyrillic: [0x400, 0x4ff],
  armenian: [0x530, 0x58f],
  hebrew: [0x590, 0x5ff],
  arabic: [0x600, 0x6ff],
  devanagari: [0x900, 0x97f],
  thai: [0xe00, 0xe7f],
  generalpunctuation: [0x2000, 0x206f],
  currencysymbols: [0x20a0, 0x20cf],
  cjksymbolsandpunctuation: [0x3000, 0x303f],
  hiragana: [0x3040, 0x309f],
  katakana: [0x30a0, 0x30ff],
  cjkunifiedideographs: [0x4e00, 0x9fff],
  hangulsyllables: [0xac00, 0xd7af],
  halfwidthandfullwidthforms: [0xff00, 0xffef],
  emoticons: [0x1f600, 0x1f64f],
};

const lookUp = <T>(table: Readonly<Record<string, T>>, name: string): T | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;

const looseName = (name: string): string => name.toLowerCase().replace(/[ _-]/g, '');
const titleName = (name: string): string => name.toLowerCase().replace(/(?<=^|_)[a-z]/g, (c) => c.toUpperCase());

function nativeProperty(name: string): string | undefined {
  try {
    return /^[\w=]+$/.test(name) ? new RegExp(`\\p{${name}}`, 'u').source : undefined;
  } catch {
    return undefined;
  }
}

const category = (name: string): string | undefined =>
  lookUp(JAVA_CLASSES, name) ?? (name.length <= 2 ? nativeProperty(`gc=${name}`) : undefined);
const script = (name: string): string | undefined => nativeProperty(`sc=${titleName(name)}`);

function block(name: string): string | undefined {
  return lookUp(BLOCKS, looseName(name))?.map(escapeCode).join('-');
}

function propertyMembers(name: string, isUnicode: boolean): string | undefined {
  const [key, value] = name.split('=');
  if (value !== undefined) {
    const readers = { sc: script, script, blk: block, block, gc: category, general_category: category };
    return lookUp(readers, key.toLowerCase())?.(value);
  }
  if (name.startsWith('In')) return block(name.slice(2));
  if (!name.startsWith('Is')) return lookUp(POSIX, name)?.[Number(isUnicode)] ?? category(name);
  const rest = name.slice(2);
  return lookUp(PROPERTIES, looseName(rest)) ?? category(rest) ?? nativeProperty(titleName(rest)) ?? script(rest);
}

/** The set that `\p{name}` stands for. */
export function propertySet(name: string, isUnicode: boolean, ignoresCase: boolean): CharacterSet | undefined {
  const members = propertyMembers(name, isUnicode);
  if (members === undefined) return undefined;
  if (ignoresCase && /^(a-z|A-Z)$/.test(members)) return { members: 'a-zA-Z' };
  return ignoresCase && /^\\p\{(gc=L[lut]|Lowercase|Uppercase)\}$/.test(members)
    ? { members: '\\p{Cased}' }
    : { members };
}
