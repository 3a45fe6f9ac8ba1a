// A pattern as a program for the matcher of `kernels/assembly/routines`.
import { type Routine, Topic } from '../../../expressions/routines/routine.js';
import { CharacterSet, Instruction, Most } from '../../../kernels/assembly/routines/layout.js';
import { LAST_LINE_END, PatternParser, wordBoundary } from './parse.js';
import { Op, programOf, type Step, type Test } from './program.js';

type Words = [instruction: Instruction, operand: number, other: number];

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

/** The union of some sets, as the matcher reads it. It adds a topic to `topics` if it needs one. */
function setOf(tests: readonly Test[], topics: Topic[]): Int32Array {
  const set = new Int32Array(CharacterSet.bytes / 4);
  const bytes = new Uint8Array(set.buffer);
  for (let code = 0; code < 128; code++)
    if (tests.some(({ ascii }) => ascii[code])) bytes[code & 15] |= 1 << (code >> 4);
  const has = (code: number): boolean => tests.some((test) => accepts(test, code));
  let beyond: number = has(0x80) ? CharacterSet.all : CharacterSet.none;
  if (tests.some(isChoosy)) {
    topics.push(new Topic((code) => [Number(has(code))]));
    beyond = topics[topics.length - 1].id;
  }
  set[CharacterSet.beyondAscii / 4] = beyond;
  return set;
}

/** The steps that can be the first to read a character or to match, on the ways that pass no step that `stops`. */
function firstSteps(steps: readonly Step[], stops: (step: Step) => boolean): Step[] {
  const reached = new Set([0]);
  const firsts: Step[] = [];
  for (const index of reached) {
    const step = steps[index];
    if (step.op === Op.Character || step.op === Op.Match) firsts.push(step);
    else if (step.op !== Op.Jump && !stops(step)) reached.add(index + 1);
    if (step.op === Op.Jump || step.op === Op.PreferNext || step.op === Op.PreferTarget) reached.add(step.target);
  }
  return firsts;
}

/** A greedy loop around one character. */
const isRun = (steps: readonly Step[], at: number): boolean =>
  steps[at].op === Op.PreferNext &&
  steps[at].target === at + 3 &&
  steps[at + 1].op === Op.Character &&
  steps[at + 2].op === Op.Jump &&
  steps[at + 2].target === at;

/** What a step becomes, with targets still counted in steps. `undefined` if the matcher cannot take it. */
function instructionsOf(steps: readonly Step[], at: number, numberOf: (test: Test) => number): Words[] | undefined {
  const { op, slot, target, test } = steps[at];
  if (isRun(steps, at)) return [[Instruction.greedyRun, numberOf(steps[at + 1].test as Test), 0]];
  if ((at > 0 && isRun(steps, at - 1)) || (at > 1 && isRun(steps, at - 2))) return [];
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

/** The routine `name`, given the pattern and then `more`. There is none for lookarounds, back references and atomic groups. */
export function regexRoutine(name: string, source: string, more: Routine['given'] = []): Routine | undefined {
  const parsed = new PatternParser(source).parse('');
  const program = !parsed.isSticky && programOf(parsed);
  if (!program || program.registerCount > Most.registers) return undefined;
  const { steps } = program;
  const tests: Test[] = [];
  const numberOf = (test: Test): number => tests.indexOf(test) + 1 || tests.push(test);
  const parts = steps.map((_, at) => instructionsOf(steps, at, numberOf));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const firsts = firstSteps(steps, () => false);
  const mayBeEmpty = firsts.some(({ op }) => op === Op.Match);
  const isAnchored =
    firstSteps(steps, ({ op, test }) => op === Op.Assertion && test?.expression.source === '^').length === 0;
  const topics: Topic[] = [];
  const unions = [[...new Set(firsts.flatMap(({ test }) => test ?? []))], ...tests.map((test) => [test])];
  const sets = Int32Array.from(unions.flatMap((union) => [...setOf(union, topics)]));
  const words = Int32Array.from([program.registerCount, Number(mayBeEmpty), Number(isAnchored), ...linked(parts)]);
  return { name, reads: [0], given: [words, sets, ...more], topics };
}

/** The set of a pattern that is one character or a greedy run of them, such as `,` or `\s+`, if it has only ASCII. */
export function asciiSetOf(source: string): { set: Int32Array; isRun: boolean } | undefined {
  const parsed = new PatternParser(source).parse('');
  const { pattern } = parsed;
  const isRun = pattern.kind === 'repeat' && pattern.least === 1 && pattern.most === Infinity && !pattern.isLazy;
  if (parsed.isSticky || (isRun ? pattern.body : pattern).kind !== 'character') return undefined;
  const set = setOf([programOf(parsed)?.steps[1].test as Test], []);
  return set[CharacterSet.beyondAscii / 4] === CharacterSet.none ? { set, isRun } : undefined;
}
