// Backtracking that never makes the same choice at the same place twice, much as Java's does. It finds what the runtime's
// engine would, in linear time where that takes exponential. An RE2 engine would not serve: it has no lookaround, which
// Java's `$` and `\b` need as well, nor atomic groups or back references.
import type { SparkError } from '../../../errors/errors.js';
import { withRoom } from '../../../vector/allocate.js';
import type { ParsedPattern, Searcher } from './pattern.js';
import { Op, type Program, type Step, type Test } from './program.js';

/** With a back reference, what failed once may succeed with other groups, so nothing is remembered. This ends it instead. */
export const MOST_CHOICES = 20_000_000;

const FAILED = -1;

const isLowSurrogate = (unit: number): boolean => (unit & 0xfc00) === 0xdc00;

/** Where a test that begins at `at` ends. */
function endOf({ expression }: Test, text: string, at: number): number {
  expression.lastIndex = at;
  return expression.test(text) ? expression.lastIndex : FAILED;
}

export class MemoizingSearcher implements Searcher {
  lastIndex = 0;
  private readonly registers: Int32Array;
  private readonly remembers: boolean;
  /** Pairs: a step and a place to go back to, or the complement of a register and what it held. */
  private stack = new Int32Array(256);
  private top = 0;
  /** A bit for each choice at each place, set once it has been tried. Only the first `marked` bytes may have any. */
  private marks = new Uint8Array(256);
  private marked = 0;
  /** The marks of the inner matches that are under way, which only a failure would justify. */
  private readonly trail: number[] = [];
  private depth = 0;
  private choices = 0;
  private text = '';

  constructor(
    private readonly parsed: ParsedPattern,
    private readonly program: Program,
    private readonly tooSlow: () => SparkError,
  ) {
    this.registers = new Int32Array(program.registerCount);
    this.remembers = !program.steps.some(({ op }) => op === Op.Reference || op === Op.ReferenceBefore);
  }

  test(text: string): boolean {
    this.text = text;
    this.marks.fill(0, 0, this.marked);
    this.marked = this.top = this.depth = this.choices = this.trail.length = 0;
    this.registers.fill(FAILED);
    const last = this.parsed.isSticky ? Math.min(this.lastIndex, text.length) : text.length;
    for (let at = this.lastIndex; at <= last; at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1)
      if (this.run(0, at) !== FAILED) return true;
    return false;
  }

  exec(text: string): RegExpExecArray | null {
    if (!this.test(text)) return null;
    const groups = Array.from({ length: this.parsed.groupCount + 1 }, (_, group) => this.captured(2 * group));
    return Object.assign(groups, { index: this.registers[0], input: text }) as RegExpExecArray;
  }

  private captured(slot: number): string | undefined {
    const [start, end] = [this.registers[slot], this.registers[slot + 1]];
    return start === FAILED || end === FAILED ? undefined : this.text.slice(start, end);
  }

  private push(step: number, value: number): void {
    if (this.top === this.stack.length) this.stack = withRoom(this.stack, this.top + 2);
    this.stack[this.top++] = step;
    this.stack[this.top++] = value;
  }

  private save(slot: number, value: number): void {
    if (this.registers[slot] === value) return;
    this.push(~slot, this.registers[slot]);
    this.registers[slot] = value;
  }

  /** Whether a choice is made here for the first time. */
  private isNew({ slot, rounds }: Step, at: number): boolean {
    if (!this.remembers) {
      if (++this.choices > MOST_CHOICES) throw this.tooSlow();
      return true;
    }
    // Places are counted from the start of the search, with those that a lookbehind reaches in between.
    const distance = at - this.lastIndex;
    let mark = (distance < 0 ? -2 * distance - 1 : 2 * distance) * this.program.markCount + slot;
    for (let i = 0; i < rounds.length; i++) if (this.registers[rounds[i]] === at) mark++;
    const byte = Math.floor(mark / 8);
    const bit = 1 << (mark & 7);
    if (byte >= this.marked) this.marks = withRoom(this.marks, (this.marked = byte + 1));
    if (this.marks[byte] & bit) return false;
    this.marks[byte] |= bit;
    if (this.depth > 0) this.trail.push(mark);
    return true;
  }

  /** Runs an inner match. If it succeeds, its groups stay and its other ways are dropped. */
  private runApart(start: number, at: number): number {
    const [base, first] = [this.top, this.trail.length];
    this.depth++;
    const end = this.run(start, at);
    this.depth--;
    for (const mark of this.trail.splice(first))
      if (end !== FAILED) this.marks[Math.floor(mark / 8)] &= ~(1 << (mark & 7));
    const { stack, top } = this;
    this.top = base;
    for (let i = base; i < top; i += 2) if (stack[i] < 0) this.push(stack[i], stack[i + 1]);
    return end;
  }

  private afterReference({ op, slot }: Step, at: number): number {
    const wanted = this.captured(slot) ?? '';
    const start = op === Op.Reference ? at : at - wanted.length;
    const found = start < 0 ? '' : this.text.slice(start, start + wanted.length);
    const isSame = found === wanted || (this.parsed.ignoresCase && found.toLowerCase() === wanted.toLowerCase());
    return !isSame ? FAILED : op === Op.Reference ? at + wanted.length : start;
  }

  /** Where the steps from `next` end, having begun at `at`. */
  private run(next: number, at: number): number {
    const { text, registers, top: base } = this;
    const { steps } = this.program;
    for (;;) {
      const step = steps[next++];
      switch (step.op) {
        case Op.Character: {
          const unit = at < text.length ? text.charCodeAt(at) : FAILED;
          if (unit >= 128) at = endOf(step.test as Test, text, at);
          else at = unit !== FAILED && (step.test as Test).ascii[unit] ? at + 1 : FAILED;
          break;
        }
        case Op.CharacterBefore: {
          const start = at - (isLowSurrogate(text.charCodeAt(at - 1)) ? 2 : 1);
          at = start >= 0 && endOf(step.test as Test, text, start) === at ? start : FAILED;
          break;
        }
        case Op.Assertion:
          at = endOf(step.test as Test, text, at);
          break;
        case Op.PreferNext:
          if (this.isNew(step, at)) this.push(step.target, at);
          else at = FAILED;
          break;
        case Op.PreferTarget:
          if (this.isNew(step, at)) this.push(next, at);
          else at = FAILED;
          next = step.target;
          break;
        case Op.Jump:
          next = step.target;
          break;
        case Op.Save:
          this.save(step.slot, at);
          break;
        case Op.Clear:
          for (let slot = step.slot; slot < step.target; slot++) this.save(slot, FAILED);
          break;
        case Op.Progress:
          if (registers[step.slot] === at) at = FAILED;
          break;
        case Op.Reference:
        case Op.ReferenceBefore:
          at = this.afterReference(step, at);
          break;
        case Op.Match:
          return at;
        default: {
          const end = this.runApart(next, at);
          if (step.op === Op.Atomic) at = end;
          else if ((end === FAILED) === (step.op === Op.Look)) at = FAILED;
          next = step.target;
        }
      }
      while (at === FAILED) {
        if (this.top === base) return FAILED;
        const value = this.stack[--this.top];
        next = this.stack[--this.top];
        if (next < 0) registers[~next] = value;
        else at = value;
      }
    }
  }
}
