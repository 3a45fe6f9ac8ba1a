import { Byte } from '../../values/byte.js';
import { fail, FAILED, type JsonText, keyEnd, skipSpace } from './scan.js';
import { stringAt } from './strings.js';

/** Objects that are really maps have keys without end; those past this many are looked up by name each time. */
const MOST_REMEMBERED = 1 << 14;

/** A key as it is spelled in the text, from its quote to its colon. */
export class Key<T> {
  /** The key that came after this one last time. */
  next: Key<T> = this;
  private readonly first: number;
  private readonly last: number;
  private readonly middle: number[] = [];

  constructor(
    readonly target: T,
    readonly length: number,
    view?: DataView,
    at = 0,
  ) {
    // No valid text holds four bytes of 0xff, so a key without a spelling matches nothing.
    this.first = view ? view.getInt32(at, true) : -1;
    this.last = view ? view.getInt32(at + length - 4, true) : 0;
    for (let i = 4; view && i < length - 4; i += 4) this.middle.push(view.getInt32(at + i, true));
  }

  isAt(view: DataView, at: number): boolean {
    if (view.getInt32(at, true) !== this.first) return false;
    if (this.length > 8) {
      const { middle } = this;
      for (let i = 0; i < middle.length; i++) if (view.getInt32(at + 4 + 4 * i, true) !== middle[i]) return false;
    }
    return this.length >= 4 && view.getInt32(at + this.length - 4, true) === this.last;
  }
}

/**
 * Finds what the keys of one kind of object stand for, without decoding them. Records tend to list their keys in
 * one order, so the key that followed last time is tried first.
 */
export class KeyPredictor<T> {
  /** Comes before the first key of an object. */
  readonly start = new Key(undefined as T, 0);
  private readonly byHash = new Map<number, Key<T>>();

  constructor(private readonly targetOf: (name: string) => T) {}

  /** The key at `at`, or `undefined` if the syntax is bad. */
  after(previous: Key<T>, text: JsonText, at: number): Key<T> | undefined {
    const expected = previous.next;
    return expected.isAt(text.view, at) ? expected : this.lookUp(previous, text, at);
  }

  private lookUp(previous: Key<T>, text: JsonText, at: number): Key<T> | undefined {
    const { bytes, view } = text;
    const colon = skipSpace(text, keyEnd(text, at));
    if (colon === FAILED || bytes[colon] !== Byte.colon) return void fail(text, colon);
    let hash = 0;
    for (let i = at; i < colon; i++) hash = (Math.imul(hash, 1031) + bytes[i]) & 0x3fffffff;
    let key = this.byHash.get(hash);
    if (key?.isAt(view, at)) return (previous.next = key);
    const length = colon + 1 - at;
    key = new Key(this.targetOf(stringAt(text, at)), length, length < 4 ? undefined : view, at);
    if (this.byHash.size === MOST_REMEMBERED) return key;
    this.byHash.set(hash, key);
    return (previous.next = key);
  }
}
