// A backtracking engine takes exponential time only where a loop can match one text in two ways, as `(\w+\s?)*` can
// match "ab" in one round or in two. This finds such loops, so that all other patterns keep the runtime's own engine.
import { partsOf, type Pattern, type PatternOf } from './pattern.js';

/** A repetition of up to this many rounds only multiplies the work by a small power. */
const FEW_ROUNDS = 4;
/** A count is written out while that takes no more places than this. Beyond, it is taken for a loop. */
const MOST_PLACES_WRITTEN_OUT = 64;
/** A loop that takes more steps than this to judge is taken to be ambiguous. */
const MOST_STEPS = 200_000;
/** Beyond ASCII, sets are compared on letters, digits, marks, spaces and symbols of a few scripts. */
const SAMPLES = '\x85\xa0¡éÉßαЖжאب٣कि\u0301\u200d\u2003\u2028—€あ中한\ue000😀🏽🇦𐐀';

/** A character of the pattern, with those that can match next: each as often as there are ways to reach it. */
interface Place {
  readonly id: number;
  /** A bit for each sample that it matches. */
  readonly set: bigint;
  readonly next: Place[];
}

interface Fragment {
  readonly first: readonly Place[];
  readonly last: readonly Place[];
  /** The ways in which it matches nothing, up to two. */
  readonly empties: number;
}

const NOTHING: Fragment = { first: [], last: [], empties: 1 };

const times = (places: readonly Place[], count: number): Place[] =>
  count === 0 ? [] : count === 1 ? [...places] : [...places, ...places];

/** The places of one loop, and the ways from each to the next. */
class Automaton {
  readonly places: Place[] = [];
  private readonly sets = new Map<string, bigint>();
  private steps = 0;

  constructor(private readonly samples: readonly string[]) {}

  /** Counts work, and tells whether there has been too much. */
  isSpent(steps: number): boolean {
    return (this.steps += steps) > MOST_STEPS;
  }

  private place(source: string): Fragment {
    let set = this.sets.get(source);
    if (set === undefined) {
      const test = new RegExp(source, 'u');
      this.sets.set(source, (set = BigInt(`0b${this.samples.map((sample) => Number(test.test(sample))).join('')}`)));
    }
    const place = { id: this.places.length, set, next: [] };
    this.places.push(place);
    return { first: [place], last: [place], empties: 0 };
  }

  private link(from: Fragment, to: Fragment): void {
    if (!this.isSpent(from.last.length * to.first.length))
      for (const place of from.last) to.first.forEach((next) => place.next.push(next));
  }

  private then = (a: Fragment, b: Fragment): Fragment => {
    this.link(a, b);
    if (this.isSpent(a.first.length + b.last.length)) return NOTHING;
    const empties = Math.min(a.empties * b.empties, 2);
    return {
      first: [...a.first, ...times(b.first, a.empties)],
      last: [...times(a.last, b.empties), ...b.last],
      empties,
    };
  };

  loop(body: Pattern): Fragment {
    const fragment = this.add(body);
    this.link(fragment, fragment);
    return fragment;
  }

  private repeat({ body, least, most }: PatternOf<'repeat'>): Fragment {
    // A round that is not required may not match nothing.
    const optional = (fragment: Fragment): Fragment => ({ ...fragment, empties: 1 });
    if (most > 1 && most * [...partsOf(body)].length > MOST_PLACES_WRITTEN_OUT)
      return least > 0 ? this.loop(body) : optional(this.loop(body));
    let rest = NOTHING;
    for (let round = most; round > least; round--) rest = optional(this.then(this.add(body), rest));
    for (let round = least; round > 0; round--) rest = this.then(this.add(body), rest);
    return rest;
  }

  private add(pattern: Pattern): Fragment {
    if (this.isSpent(1)) return NOTHING;
    switch (pattern.kind) {
      case 'character':
        return this.place(pattern.source);
      case 'reference':
        return this.place('[^]');
      case 'assertion':
      case 'look':
        return NOTHING;
      case 'group':
      case 'atomic':
        return this.add(pattern.body);
      case 'repeat':
        return this.repeat(pattern);
      case 'sequence':
        return pattern.parts.map((part) => this.add(part)).reduce(this.then, NOTHING);
      case 'choice': {
        const branches = pattern.parts.map((part) => this.add(part));
        const empties = Math.min(
          branches.reduce((sum, branch) => sum + branch.empties, 0),
          2,
        );
        return { first: branches.flatMap(({ first }) => first), last: branches.flatMap(({ last }) => last), empties };
      }
    }
  }
}

/** Whether two ways through the loop can part and, having read the same text, meet again. */
function isAmbiguous({ body, least }: PatternOf<'repeat'>, samples: readonly string[]): boolean {
  const automaton = new Automaton(samples);
  // Rounds that are required may match nothing, so any of them could take the text.
  if (automaton.loop(body).empties > 0 && least > FEW_ROUNDS) return true;
  const { places } = automaton;
  const pairs = new Map(places.map((place) => [place.id * places.length + place.id, [place, place]]));
  for (const [left, right] of pairs.values()) {
    if (automaton.isSpent(left.next.length * right.next.length)) return true;
    for (const [i, a] of left.next.entries()) {
      for (const [j, b] of right.next.entries()) {
        if ((a.set & b.set) === 0n && a !== b) continue;
        if (a === b && (left !== right || i !== j)) return true;
        pairs.set(a.id * places.length + b.id, [a, b]);
      }
    }
  }
  return automaton.isSpent(0);
}

/** Every ASCII character, some others, and those that the pattern itself names. */
function samplesFor(pattern: Pattern): string[] {
  const sources = [...partsOf(pattern)].flatMap((part) => (part.kind === 'character' ? part.source : []));
  const named = Array.from(sources.join('').matchAll(/\\u\{(\w+)\}/g), ([, code]) => parseInt(code, 16));
  return [...new Set([...[...Array(128).keys(), ...named].map((code) => String.fromCodePoint(code)), ...SAMPLES])];
}

export function mayBacktrackForever(pattern: Pattern): boolean {
  const hasChoices = (body: Pattern): boolean =>
    [...partsOf(body)].some(({ kind }) => kind === 'choice' || kind === 'repeat');
  const loops = [...partsOf(pattern)]
    .filter((part) => part.kind === 'repeat')
    .filter(({ most, body }) => most > FEW_ROUNDS && hasChoices(body));
  const samples = loops.length > 0 ? samplesFor(pattern) : [];
  return loops.some((loop) => isAmbiguous(loop, samples));
}
