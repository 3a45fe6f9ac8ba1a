// A pattern as a program for the matcher of `kernels/assembly/routines`.
import { type Routine, Topic } from '../../../expressions/routines/routine.js';
import { CharacterSet, Instruction, Most, Search } from '../../../kernels/assembly/routines/layout.js';
import type { FixedArray } from '../../../vector/vector.js';
import { LAST_LINE_END, PatternParser, wordBoundary } from './parse.js';
import type { ParsedPattern } from './pattern.js';
import { Op, programOf, type Step, type Test } from './program.js';

type Words = [instruction: Instruction, operand: number, other: number];

/** Working out the sets of a longer program would cost more than it saves. */
const MOST_STEPS = 4000;

const ASSERTIONS = new Map([
  ['^', Instruction.textStart],
  ['$', Instruction.textEnd],
  [LAST_LINE_END, Instruction.lastLineEnd],
  [wordBoundary(true), Instruction.wordBoundary],
  [wordBoundary(false), Instruction.noWordBoundary],
]);

function accepts({ expression }: Test, code: number): boolean {
  expression.lastIndex = 0;
  return expression.test(String.fromCodePoint(code));
}

/** Whether a set may treat some characters beyond ASCII otherwise than the rest. */
const isChoosy = ({ expression }: Test): boolean =>
  /\\[pP]|\\u(?!\{[0-7]?[\da-f]\})|\\x[89a-f]|[^\0-\x7f]/.test(expression.source);

/** A set of characters that is made of tests: `has` is told which of them accept a character. */
interface Members {
  readonly tests: readonly Test[];
  readonly has: (passes: (test: Test) => boolean) => boolean;
}

const unionOf = (tests: readonly Test[]): Members => ({ tests, has: (passes) => tests.some(passes) });

/** A set as the matcher reads it. It adds a topic to `topics` if it needs one. */
function setOf({ tests, has }: Members, topics: Topic[]): Int32Array {
  const set = new Int32Array(CharacterSet.bytes / 4);
  const bytes = new Uint8Array(set.buffer);
  for (let code = 0; code < 128; code++)
    if (has(({ ascii }) => ascii[code] === 1)) bytes[code & 15] |= 1 << (code >> 4);
  const hasCode = (code: number): boolean => has((test) => accepts(test, code));
  let beyond: number = hasCode(0x80) ? CharacterSet.all : CharacterSet.none;
  if (tests.some(isChoosy)) {
    topics.push(new Topic((code) => [Number(hasCode(code))]));
    beyond = topics[topics.length - 1].id;
  }
  set[CharacterSet.beyondAscii / 4] = beyond;
  return set;
}

/**
 * The tests of the first character that is read from a step on, by the ways that pass no step that `stops`.
 * `undefined` if one of those ways matches without reading any.
 */
function firstTests(steps: readonly Step[], from: number, stops?: (step: Step) => boolean): Test[] | undefined {
  const reached = new Set([from]);
  const tests = new Set<Test>();
  for (const index of reached) {
    const step = steps[index];
    if (step.op === Op.Match) return undefined;
    if (step.op === Op.Character) tests.add(step.test as Test);
    else if (step.op !== Op.Jump && !stops?.(step)) reached.add(index + 1);
    if (step.op === Op.Jump || step.op === Op.PreferNext || step.op === Op.PreferTarget) reached.add(step.target);
  }
  return [...tests];
}

/** A loop around one character. */
const isRun = (steps: readonly Step[], at: number): boolean =>
  at >= 0 &&
  (steps[at].op === Op.PreferNext || steps[at].op === Op.PreferTarget) &&
  steps[at].target === at + 3 &&
  steps[at + 1].op === Op.Character &&
  steps[at + 2].op === Op.Jump &&
  steps[at + 2].target === at;

/** Gives a set its number. */
type Numbering = (members: Test | Members) => number;

function runInstruction(steps: readonly Step[], at: number, numberOf: Numbering): Words {
  const body = steps[at + 1].test as Test;
  if (steps[at].op === Op.PreferNext) return [Instruction.greedyRun, numberOf(body), 0];
  const next = firstTests(steps, at + 3);
  const stops: Members = {
    tests: [body, ...(next ?? [])],
    has: (passes) => !next || next.some(passes) || !passes(body),
  };
  return [Instruction.lazyRun, numberOf(body), numberOf(stops)];
}

/** What a step becomes, with targets still counted in steps. `undefined` if the matcher cannot take it. */
function instructionsOf(steps: readonly Step[], at: number, numberOf: Numbering): Words[] | undefined {
  const { op, slot, target, test } = steps[at];
  if (isRun(steps, at)) return [runInstruction(steps, at, numberOf)];
  if (isRun(steps, at - 1) || isRun(steps, at - 2)) return [];
  switch (op) {
    case Op.Character:
      return [[Instruction.character, numberOf(test as Test), 0]];
    case Op.Assertion: {
      const instruction = ASSERTIONS.get((test as Test).expression.source);
      return instruction === undefined ? undefined : [[instruction, 0, 0]];
    }
    case Op.PreferNext:
      return [[Instruction.choose, at + 1, target]];
    case Op.PreferTarget:
      return [[Instruction.choose, target, at + 1]];
    case Op.Jump:
      return [[Instruction.jump, target, target]];
    case Op.Save:
      return [[Instruction.save, slot, 0]];
    case Op.Clear:
      return Array.from({ length: target - slot }, (_, i) => [Instruction.save, slot + i, 1]);
    case Op.Progress:
      return [[Instruction.progress, slot, 0]];
    case Op.Match:
      return [[Instruction.match, 0, 0]];
    default:
      return undefined;
  }
}

function linked(parts: readonly Words[][]): number[] {
  const places = [0];
  for (const { length } of parts) places.push(places[places.length - 1] + length);
  return parts.flat().flatMap((words) => {
    const [instruction, first, second] = words;
    return instruction === Instruction.choose || instruction === Instruction.jump
      ? [instruction, places[first], places[second]]
      : words;
  });
}

/** Whether the pattern is one character, such as `[,;]`, or a greedy run of them, such as `\s+`. */
function plainSearchOf({ pattern }: ParsedPattern): Search | undefined {
  if (pattern.kind !== 'repeat') return pattern.kind === 'character' ? Search.character : undefined;
  const { body, least, most, isLazy } = pattern;
  return body.kind === 'character' && least === 1 && most === Infinity && !isLazy ? Search.run : undefined;
}

const isTextStart = ({ op, test }: Step): boolean => op === Op.Assertion && test?.expression.source === '^';

/** What the matcher needs of a pattern. */
interface Matcher {
  readonly search: Search;
  readonly words: Int32Array;
  /** The first has the characters with which a match may begin. */
  readonly sets: Int32Array;
  readonly topics: readonly Topic[];
}

/** There is none for lookarounds, back references and atomic groups. */
export function matcherOf(source: string): Matcher | undefined {
  const parsed = new PatternParser(source).parse('');
  const program = !parsed.isSticky && programOf(parsed);
  if (!program || program.registerCount > Most.registers || program.steps.length > MOST_STEPS) return undefined;
  const { steps } = program;
  const firsts = firstTests(steps, 0);
  const members: (Test | Members)[] = [unionOf(firsts ?? [])];
  const numberOf: Numbering = (set) => (members.includes(set) ? members.indexOf(set) : members.push(set) - 1);
  const parts = steps.map((_, at) => instructionsOf(steps, at, numberOf));
  if (!parts.every((part) => part !== undefined)) return undefined;
  let search = plainSearchOf(parsed) ?? (firsts ? Search.likelyPlaces : Search.everyPlace);
  if (firstTests(steps, 0, isTextStart)?.length === 0) search = Search.startOnly;
  const topics: Topic[] = [];
  const sets = Int32Array.from(members.flatMap((set) => [...setOf('has' in set ? set : unionOf([set]), topics)]));
  return { search, words: Int32Array.from([program.registerCount, search, ...linked(parts)]), sets, topics };
}

/** The routine `name`, given the matcher and then `more`. */
export const regexRoutine = (
  name: string,
  matcher: Matcher | undefined,
  more: readonly (number | FixedArray)[],
): Routine | undefined =>
  matcher && { name, reads: [0], given: [matcher.words, matcher.sets, ...more], topics: matcher.topics };

/** Whether each byte alone shows if it is part of a match. */
export function matchesByBytes({ search, sets }: Matcher): boolean {
  const beyond: CharacterSet = sets[CharacterSet.beyondAscii / 4];
  return search === Search.run
    ? beyond <= CharacterSet.none
    : search === Search.character && beyond === CharacterSet.none;
}
