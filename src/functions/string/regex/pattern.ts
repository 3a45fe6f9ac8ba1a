/** A Java pattern with its flags worked in. Each `source` is JavaScript's syntax. */
export type Pattern =
  /** One code point of a set. */
  | { readonly kind: 'character'; readonly source: string }
  /** A test of a place, such as `$`, which looks at a few characters at most. */
  | { readonly kind: 'assertion'; readonly source: string }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Pattern[] }
  | {
      readonly kind: 'repeat';
      readonly body: Pattern;
      readonly least: number;
      readonly most: number;
      readonly isLazy: boolean;
    }
  | { readonly kind: 'group'; readonly body: Pattern; readonly number: number }
  | { readonly kind: 'atomic'; readonly body: Pattern }
  | { readonly kind: 'look'; readonly body: Pattern; readonly isBehind: boolean; readonly isNegated: boolean }
  | { readonly kind: 'reference'; readonly number: number };

export type PatternOf<Kind extends Pattern['kind']> = Extract<Pattern, { kind: Kind }>;

export interface ParsedPattern {
  readonly pattern: Pattern;
  readonly groupCount: number;
  /** The number of each named group. */
  readonly names: ReadonlyMap<string, number>;
  /** Whether a match must begin where the search does, as after `\G`. */
  readonly isSticky: boolean;
  /** Set where a back reference ignores case, which only the flag of a whole JavaScript pattern can do. */
  readonly ignoresCase: boolean;
}

/** The pattern and every part of it. */
export function* partsOf(pattern: Pattern): Generator<Pattern> {
  yield pattern;
  for (const part of 'parts' in pattern ? pattern.parts : 'body' in pattern ? [pattern.body] : []) yield* partsOf(part);
}

/** What is needed of a `RegExp` with the flag `g`: set `lastIndex` before each search. */
export type Searcher = Pick<RegExp, 'lastIndex' | 'exec' | 'test'>;
