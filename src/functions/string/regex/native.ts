import { type ParsedPattern, partsOf, type Pattern } from './pattern.js';

/**
 * The pattern as a JavaScript one, with the number there of each of its groups. What must not backtrack is matched in a
 * lookahead and then consumed by a back reference:
 *
 *   (?i)a(?-i)b++  →  [aA](?=(b+))\1
 */
export function nativeRegex({ pattern, groupCount, isSticky, ignoresCase }: ParsedPattern): {
  expression: RegExp;
  groups: number[];
} {
  const groups = new Array<number>(groupCount + 1).fill(0);
  let count = 0;
  for (const part of partsOf(pattern)) {
    if (part.kind === 'group') groups[part.number] = ++count;
    else if (part.kind === 'atomic') count++;
  }
  count = 0;
  function sourceOf(part: Pattern): string {
    switch (part.kind) {
      case 'character':
      case 'assertion':
        return part.source;
      case 'sequence':
        return part.parts.map(sourceOf).join('');
      case 'choice':
        return `(?:${part.parts.map(sourceOf).join('|')})`;
      case 'repeat':
        return `(?:${sourceOf(part.body)}){${part.least},${part.most === Infinity ? '' : part.most}}${part.isLazy ? '?' : ''}`;
      case 'group':
        count++;
        return `(${sourceOf(part.body)})`;
      case 'atomic': {
        const own = ++count;
        return `(?=(${sourceOf(part.body)}))(?:\\${own})`;
      }
      case 'look':
        return `(?${part.isBehind ? '<' : ''}${part.isNegated ? '!' : '='}${sourceOf(part.body)})`;
      case 'reference':
        return groups[part.number] ? `(?:\\${groups[part.number]})` : '[]';
    }
  }
  const expression = new RegExp(sourceOf(pattern), `gu${isSticky ? 'y' : ''}${ignoresCase ? 'i' : ''}`);
  // The engine compiles on first use, which is when it finds a pattern too large.
  expression.test('');
  return { expression, groups };
}
