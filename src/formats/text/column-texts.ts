import { Check, Member, Most, Region } from '../../kernels/assembly/text-write/layout.js';
import { isSurelyUtf8 } from '../../platform/platform.js';
import { ByteSink } from '../../values/byte-sink.js';
import type { ZoneRules } from '../../values/time-zone.js';
import { flat, take } from '../../vector/gather.js';
import { elementsOf, fieldOf } from '../../vector/nested.js';
import { areSameStrings } from '../../vector/renew.js';
import { runsOf } from '../../vector/runs.js';
import { bytesOf } from '../../vector/size.js';
import { slice } from '../../vector/slice.js';
import type {
  BytesVector,
  FixedVector,
  FlatVector,
  IndexedVector,
  ListVector,
  Selection,
  Vector,
} from '../../vector/vector.js';
import {
  type Form,
  hasGeneralPart,
  type LeafForm,
  type ListForm,
  type RecordForm,
  type ScalarForm,
  type StringForm,
} from './forms.js';
import { type Arena, NoRoom, type TextSpace } from './text-space.js';

/** The addresses of where some texts end, and of the number of each row's text. Without those, rows are texts in order. */
interface Texts {
  readonly ends: number;
  readonly indices: number;
}

/** A selection's copy in the window. */
interface Chosen {
  readonly indices: number;
  readonly lowest: number;
  readonly count: number;
  /** The same, counted from the lowest. */
  rebased?: number;
}

/** The strings that a column's rows were last chosen from. */
interface Dictionary {
  readonly base: BytesVector;
  rowsChosen: number;
  ends?: number;
}

/** Writes rows from `row` on, and returns the first that it could not. */
type Kernel = (row: number, ends: number) => number;

const MOST_DICTIONARY_BYTES = 3 << 20;
const codeOf = (text: string | undefined, none = 0): number => (text ? text.charCodeAt(0) : none);

/** Writes the text of every row of a column, a column at a time. It throws `NoRoom` if they do not fit the window. */
export class ColumnTexts {
  private readonly chosen = new Map<Selection, Chosen>();
  private readonly dictionaries = new Map<Form, Dictionary>();
  private readonly oddText = new ByteSink();
  private areDictionariesFull = false;

  constructor(private readonly space: TextSpace) {}

  /** Where the rows' texts begin and end in the space's bytes, until the next call. */
  write(vector: Vector, form: Form): Int32Array {
    this.space.window.clear();
    this.chosen.clear();
    if (this.areDictionariesFull) {
      this.space.dictionaries.clear();
      this.dictionaries.clear();
      this.areDictionariesFull = false;
    }
    const first = this.flatTexts(flat(vector), form) >> 2;
    return this.space.words.subarray(first, first + vector.length + 1);
  }

  private texts(vector: Vector, form: Form): Texts {
    if (vector.kind === 'indexed' && !vector.gathered) return this.indexedTexts(vector, form);
    if (vector.kind !== 'constant' || vector.length === 0)
      return { ends: this.flatTexts(flat(vector), form), indices: 0 };
    const indices = this.space.window.take(4 * vector.length);
    this.space.bytes.fill(0, indices, indices + 4 * vector.length);
    return { ends: this.flatTexts(vector.base, form), indices };
  }

  /** A value that many rows share is written once. */
  private indexedTexts(vector: IndexedVector, form: Form): Texts {
    const { space } = this;
    const { base, selection, length } = vector;
    const chosen = this.chosen.get(selection) ?? this.choose(selection);
    const { lowest, count } = chosen;
    if (count <= 2 * length && !hasGeneralPart(form)) {
      if (!chosen.rebased)
        space.kernels.rebase(chosen.indices, length, lowest, (chosen.rebased = space.window.take(4 * length + 16)));
      return { ends: this.flatTexts(flat(slice(base, lowest, lowest + count)), form), indices: chosen.rebased };
    }
    const ends = form.kind === 'string' ? this.dictionaryTexts(base as BytesVector, form, length) : undefined;
    if (ends) return { ends, indices: chosen.indices };
    if (!selection.repeats) return { ends: this.flatTexts(flat(vector), form), indices: 0 };
    const { heads, members } = runsOf(selection);
    return { ends: this.flatTexts(flat(take(base, heads)), form), indices: space.copy(members.indices) };
  }

  private choose(selection: Selection): Chosen {
    const { kernels, words } = this.space;
    const indices = this.space.copy(selection.indices);
    kernels.bounds(indices, selection.indices.length);
    const lowest = Math.max(0, words[Region.lowest >> 2]);
    const chosen = { indices, lowest, count: words[Region.highest >> 2] + 1 - lowest };
    this.chosen.set(selection, chosen);
    return chosen;
  }

  /** The texts of a whole dictionary, once enough rows have been chosen from it for them to pay. */
  private dictionaryTexts(base: BytesVector, form: Form, rows: number): number | undefined {
    let known = this.dictionaries.get(form);
    if (!known || !areSameStrings(known.base, base)) this.dictionaries.set(form, (known = { base, rowsChosen: 0 }));
    known.rowsChosen += rows;
    if (known.ends || 4 * known.rowsChosen < base.length || bytesOf(base) > MOST_DICTIONARY_BYTES) return known.ends;
    const { dictionaries, window } = this.space;
    const [windowAt, isSpent] = [window.at, dictionaries.used > MOST_DICTIONARY_BYTES];
    try {
      known.ends = this.flatTexts(base, form, dictionaries);
    } catch (error) {
      if (!(error instanceof NoRoom)) throw error;
      known.rowsChosen = -Infinity;
      this.areDictionariesFull ||= isSpent;
    }
    window.at = windowAt;
    return known.ends;
  }

  private flatTexts(vector: FlatVector, form: Form, arena = this.space.window): number {
    switch (form.kind) {
      case 'record':
        return this.records(vector, form);
      case 'list':
        return this.lists(vector as ListVector, form);
      case 'scalar': {
        const room = vector.length * Math.max(Most.scalarBytes, form.nullText.length);
        return this.leaves(vector, form, this.scalarKernel(vector as FixedVector, form), room, arena);
      }
      case 'string':
        return this.leaves(vector, form, this.stringKernel(vector as BytesVector, form, arena), 0, arena);
      case 'general':
        return this.leaves(vector, form, (row) => row, 0, arena);
    }
  }

  /** Makes the list of ends, and writes the text of a null as row -1. The other texts will follow that. */
  private begin(rows: number, { nullText }: Form, arena: Arena): number {
    const { bytes, words } = this.space;
    const ends = arena.take(4 * (rows + 2)) + 4;
    const text = arena.take(nullText.length + 16);
    bytes.set(nullText, text);
    words[(ends >> 2) - 1] = text;
    words[ends >> 2] = text + nullText.length;
    return ends;
  }

  private end(ends: number, rows: number, arena: Arena): number {
    arena.at = this.space.words[(ends >> 2) + rows];
    return ends;
  }

  /** Runs a kernel that needs `room`, and has the general writer write each row at which it stops. */
  private leaves(vector: FlatVector, form: Form & LeafForm, kernel: Kernel, room: number, arena: Arena): number {
    const { bytes, words } = this.space;
    const { oddText } = this;
    const ends = this.begin(vector.length, form, arena);
    if (arena.at + room > arena.limit) throw new NoRoom();
    let writeOdd: ((row: number) => void) | undefined;
    for (let row = 0; (row = kernel(row, ends)) < vector.length; row++) {
      oddText.size = 0;
      if (vector.valid?.[row] === 0) oddText.append(form.nullText);
      else (writeOdd ??= form.general(vector, oddText))(row);
      const [at, { size, bytes: text }] = [words[(ends >> 2) + row], oddText];
      if (at + size + room > arena.limit) throw new NoRoom();
      for (let i = 0; i < size; i++) bytes[at + i] = text[i];
      words[(ends >> 2) + row + 1] = at + size;
    }
    return this.end(ends, vector.length, arena);
  }

  private scalarKernel(vector: FixedVector, { scalar, scale = 0, zone, quote }: ScalarForm): Kernel {
    const { space } = this;
    const { length, width } = vector;
    const [valid, values] = [space.copy(vector.valid), space.copy(vector.values)];
    const detail = zone ? this.offsetsIn(zone, vector, values) : scale;
    return (row, ends) => space.kernels.scalars(row, length, ends, valid, values, scalar, width, detail, codeOf(quote));
  }

  private offsetsIn(zone: ZoneRules, { length, valid }: FixedVector, values: number): number {
    const address = this.space.window.take(8 * length);
    this.space.kernels.seconds(length, values, address);
    const numbers = new Float64Array(this.space.bytes.buffer, address, length);
    for (let row = 0; row < length; row++) if (!valid || valid[row]) numbers[row] = zone(numbers[row]);
    return address;
  }

  private stringKernel(vector: BytesVector, { charset, mayMislead, comment }: StringForm, { limit }: Arena): Kernel {
    const { space } = this;
    const { length } = vector;
    const text = vector.data.subarray(vector.offsets[0], vector.offsets[length]);
    const [valid, offsets] = [space.copy(vector.valid), space.copy(vector.offsets)];
    const base = space.copy(text) - vector.offsets[0];
    const ofCharset = charset === 'bytes' ? 0 : charset === 'utf-8' && isSurelyUtf8(text) ? Check.cuts : Check.ascii;
    const checks = ofCharset | (mayMislead ? Check.misleading : 0);
    return (row, ends) =>
      space.kernels.strings(row, length, ends, valid, offsets, base, checks, codeOf(comment, -1), limit);
  }

  private records(vector: FlatVector, form: Form & RecordForm): number {
    const { space } = this;
    const { kernels, window, words } = space;
    const { members, open, suffix } = form;
    const table = window.take(members.length * Member.size);
    members.forEach(({ field, prefix, form: inner }, i) => {
      const { ends, indices } = this.texts(fieldOf(vector, field), inner);
      const entry = table + i * Member.size;
      words[(entry + Member.ends) >> 2] = ends;
      words[(entry + Member.indices) >> 2] = indices;
      words[(entry + Member.prefix) >> 2] = space.copy(prefix);
      words[(entry + Member.prefixLength) >> 2] = prefix.length;
    });
    const [valid, last] = [space.copy(vector.valid), space.copy(suffix)];
    const [rows, ends] = [vector.length, this.begin(vector.length, form, window)];
    if (!kernels.records(rows, ends, valid, table, members.length, codeOf(open), last, suffix.length, window.limit))
      throw new NoRoom();
    return this.end(ends, rows, window);
  }

  private lists(vector: ListVector, form: Form & ListForm): number {
    const { space } = this;
    const { kernels, window } = space;
    const elements = this.texts(elementsOf(vector), form.element);
    const [open, close] = [...form.brackets].map((bracket) => codeOf(bracket));
    const [valid, offsets] = [space.copy(vector.valid), space.copy(vector.offsets)];
    const [rows, ends] = [vector.length, this.begin(vector.length, form, window)];
    if (!kernels.lists(rows, ends, valid, offsets, elements.ends, elements.indices, open, close, window.limit))
      throw new NoRoom();
    return this.end(ends, rows, window);
  }
}
