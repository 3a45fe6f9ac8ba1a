// Hadoop's globs: `*`, `?`, `[a-z]`, `[!a]`, `{a,b}`, and a backslash before a character that is meant as it is.
import { badOption } from '../settings/options.js';

/** Braces multiply, so a short pattern could otherwise stand for millions. */
const MOST_ALTERNATIVES = 10_000;

export const isGlob = (text: string): boolean => /[*?[{\\]/.test(text);

/** The place of the first outermost `{`, of each comma that belongs to it, and of its `}`. */
function firstBraces(pattern: string): number[] | undefined {
  const marks: number[] = [];
  for (let at = 0, depth = 0; at < pattern.length; at++) {
    const mark = pattern[at];
    if (mark === '\\') at++;
    else if (mark === '{' ? ++depth === 1 : mark === ',' && depth === 1) marks.push(at);
    else if (mark === '}' && depth > 0 && --depth === 0) return [...marks, at];
  }
  return undefined;
}

/** `a{b,c}` → `ab`, `ac` */
export function alternativesOf(pattern: string): string[] {
  const done = new Set<string>();
  const pending = [pattern];
  for (let steps = 0; pending.length > 0; steps++) {
    if (steps > MOST_ALTERNATIVES) throw badOption('path', `at most ${MOST_ALTERNATIVES} alternatives`, pattern);
    const next = pending.pop() as string;
    const marks = firstBraces(next);
    if (!marks) done.add(next);
    for (let i = (marks?.length ?? 0) - 1; marks && i > 0; i--)
      pending.push(
        next.slice(0, marks[0]) + next.slice(marks[i - 1] + 1, marks[i]) + next.slice(marks[marks.length - 1] + 1),
      );
  }
  return [...done];
}

/** A test of one character, or `*`. */
type Step = ((character: string) => boolean) | '*';

const STEP = /\[([!^]?)((?:\\.|[^\]\\])+)\]|\\?./gsu;
const MEMBER = /\\?(.)(?:-\\?(.))?/gsu;
const codeOf = (character: string): number => character.codePointAt(0) as number;

function stepOf([text, negation, members]: RegExpExecArray): Step {
  if (text === '*') return text;
  if (text === '?') return () => true;
  if (members === undefined) return (character) => character === text.replace(/^\\(?=.)/s, '');
  const ranges = Array.from(members.matchAll(MEMBER), ([, first, last = first]) => [codeOf(first), codeOf(last)]);
  return (character) =>
    ranges.some(([first, last]) => codeOf(character) >= first && codeOf(character) <= last) === !negation;
}

/** A test of one name against a pattern without braces. It only ever goes back to the latest `*`, so none can make it slow. */
export function matcherOf(pattern: string): (name: string) => boolean {
  const steps = Array.from(pattern.matchAll(STEP), stepOf);
  return (name) => {
    const characters = [...name];
    let next = 0;
    for (let at = 0, star = -1, resumeAt = 0; at < characters.length;) {
      const step = steps.at(next);
      if (step === '*') [star, resumeAt] = [next++, at];
      else if (step?.(characters[at])) [next, at] = [next + 1, at + 1];
      else if (star >= 0) [next, at] = [star + 1, ++resumeAt];
      else return false;
    }
    return steps.slice(next).every((step) => step === '*');
  };
}
