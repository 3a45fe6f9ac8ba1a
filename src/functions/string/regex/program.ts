// A pattern as steps for `MemoizingSearcher`. Counts are written out, so that a step and a place are all of its state.
import { isRangeError } from '../../../errors/realms.js';
import { type ParsedPattern, partsOf, type Pattern, type PatternOf } from './pattern.js';

export const enum Op {
  Character,
  CharacterBefore,
  Assertion,
  /** Goes on, and failing that goes to `target`. */
  PreferNext,
  PreferTarget,
  Jump,
  /** Notes the place in register `slot`, or forgets registers `[slot, target)`. */
  Save,
  Clear,
  /** Fails if the place is still that of register `slot`. */
  Progress,
  Reference,
  ReferenceBefore,
  /** These run the steps that follow as a match of their own, and go on at `target`. */
  Atomic,
  Look,
  NegatedLook,
  Match,
}

/** A sticky expression, and for a set its answer for each ASCII character. */
export interface Test {
  readonly expression: RegExp;
  readonly ascii: Uint8Array;
}

export interface Step {
  readonly op: Op;
  /** A register or, for a choice, its first mark among those that are kept for each place. */
  readonly slot: number;
  target: number;
  readonly test: Test | undefined;
  /** For a choice, the registers of the rounds around it that must not end where they began. */
  readonly rounds: readonly number[];
}

export interface Program {
  readonly steps: readonly Step[];
  /** The start and the end of each group come first. */
  readonly registerCount: number;
  readonly markCount: number;
}

const MOST_STEPS = 50_000;

function mayBeEmpty(pattern: Pattern): boolean {
  if (pattern.kind === 'character') return false;
  if ('parts' in pattern)
    return pattern.kind === 'choice' ? pattern.parts.some(mayBeEmpty) : pattern.parts.every(mayBeEmpty);
  if (pattern.kind === 'repeat' && pattern.least === 0) return true;
  return pattern.kind === 'look' || !('body' in pattern) || mayBeEmpty(pattern.body);
}

class Assembler implements Program {
  readonly steps: Step[] = [];
  registerCount: number;
  markCount = 0;
  private readonly tests = new Map<string, Test>();
  private rounds: readonly number[] = [];
  private isBackwards = false;

  constructor(private readonly parsed: ParsedPattern) {
    this.registerCount = 2 * (parsed.groupCount + 1);
  }

  emit(op: Op, slot = 0, test?: Test): Step {
    if (this.steps.length === MOST_STEPS) throw new RangeError('The pattern has too many steps');
    const step = { op, slot, target: 0, test, rounds: this.rounds };
    this.steps.push(step);
    return step;
  }

  private emitChoice(op: Op): Step {
    const step = this.emit(op, this.markCount);
    this.markCount += this.rounds.length + 1;
    return step;
  }

  private testOf(source: string): Test {
    let test = this.tests.get(source);
    if (!test) {
      const expression = new RegExp(source, this.parsed.ignoresCase ? 'iuy' : 'uy');
      const matches = (code: number): number => (
        (expression.lastIndex = 0),
        Number(expression.test(String.fromCharCode(code)))
      );
      this.tests.set(
        source,
        (test = { expression, ascii: Uint8Array.from({ length: 128 }, (_, code) => matches(code)) }),
      );
    }
    return test;
  }

  /** As in JavaScript, a round forgets its groups, and one that is not required must match something. */
  private addRound(body: Pattern, isRequired: boolean): void {
    const groups = [...partsOf(body)].flatMap((part) => (part.kind === 'group' ? part.number : []));
    if (groups.length > 0) this.emit(Op.Clear, 2 * groups[0]).target = 2 * (groups[groups.length - 1] + 1);
    if (isRequired || !mayBeEmpty(body)) return this.add(body);
    const { rounds } = this;
    const { slot } = this.emit(Op.Save, this.registerCount++);
    this.rounds = [...rounds, slot];
    this.add(body);
    this.rounds = rounds;
    this.emit(Op.Progress, slot);
  }

  private addRepeat({ body, least, most, isLazy }: PatternOf<'repeat'>): void {
    for (let round = 0; round < Math.min(least, MOST_STEPS + 1); round++) this.addRound(body, true);
    const start = this.steps.length;
    const choices: Step[] = [];
    for (let round = least; round < (most === Infinity ? least + 1 : most); round++) {
      choices.push(this.emitChoice(isLazy ? Op.PreferTarget : Op.PreferNext));
      this.addRound(body, false);
    }
    if (most === Infinity) this.emit(Op.Jump).target = start;
    for (const choice of choices) choice.target = this.steps.length;
  }

  private addChoice(branches: readonly Pattern[]): void {
    const exits = branches.slice(0, -1).map((branch) => {
      const choice = this.emitChoice(Op.PreferNext);
      this.add(branch);
      const exit = this.emit(Op.Jump);
      choice.target = this.steps.length;
      return exit;
    });
    this.add(branches[branches.length - 1]);
    for (const exit of exits) exit.target = this.steps.length;
  }

  private addApart(op: Op, body: Pattern, isBackwards: boolean): void {
    const step = this.emit(op);
    const outside = [this.rounds, this.isBackwards] as const;
    [this.rounds, this.isBackwards] = [[], isBackwards];
    this.add(body);
    this.emit(Op.Match);
    [this.rounds, this.isBackwards] = outside;
    step.target = this.steps.length;
  }

  add(pattern: Pattern): void {
    const { isBackwards } = this;
    switch (pattern.kind) {
      case 'character':
        return void this.emit(isBackwards ? Op.CharacterBefore : Op.Character, 0, this.testOf(pattern.source));
      case 'assertion':
        return void this.emit(Op.Assertion, 0, this.testOf(pattern.source));
      case 'sequence':
        return (isBackwards ? pattern.parts.toReversed() : pattern.parts).forEach((part) => this.add(part));
      case 'choice':
        return this.addChoice(pattern.parts);
      case 'repeat':
        return this.addRepeat(pattern);
      case 'group':
        this.emit(Op.Save, 2 * pattern.number + Number(isBackwards));
        this.add(pattern.body);
        return void this.emit(Op.Save, 2 * pattern.number + Number(!isBackwards));
      case 'atomic':
        return this.addApart(Op.Atomic, pattern.body, isBackwards);
      case 'look':
        return this.addApart(pattern.isNegated ? Op.NegatedLook : Op.Look, pattern.body, pattern.isBehind);
      case 'reference':
        if (pattern.number > this.parsed.groupCount) return this.add({ kind: 'character', source: '[]' });
        return void this.emit(isBackwards ? Op.ReferenceBefore : Op.Reference, 2 * pattern.number);
    }
  }
}

/** `undefined` if its counts are too large to write out. */
export function programOf(parsed: ParsedPattern): Program | undefined {
  const assembler = new Assembler(parsed);
  try {
    assembler.add({ kind: 'group', body: parsed.pattern, number: 0 });
    assembler.emit(Op.Match);
    return assembler;
  } catch (error) {
    if (isRangeError(error)) return undefined;
    throw error;
  }
}
