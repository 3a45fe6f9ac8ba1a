// A join as the engine runs it: one side is built into a table, and the other probes it.
import type { Attribute, Bound } from '../../plan/bound.js';
import { readsAny } from '../../plan/bound-tree.js';
import { equalityAcross } from '../../plan/join-keys.js';
import { isCallOf } from '../../plan/logic.js';
import { allColumnsOf, idsOf, type Join, readBy, type Relation } from '../../plan/relation.js';
import type { Wanted } from '../execution.js';

/** Which of a side's own rows come out, apart from any pairs. `marked` is all of them, with a flag. */
export type Leftovers = 'none' | 'matched' | 'unmatched' | 'marked';

export interface Side {
  readonly relation: Relation;
  /** What is read of it, beside its keys. */
  readonly wanted: Wanted;
  readonly keys: readonly Bound[];
}

/** What a probe does. It is plain data. */
export interface Matching {
  /** For each key, whether a null equals a null. */
  readonly nullsMatch: readonly boolean[];
  /** The conditions that read only the probing row. They are tested before its keys are worked out. */
  readonly guards: readonly Bound[];
  /** Those that need each pair of rows. */
  readonly residual: readonly Bound[];
  readonly givesPairs: boolean;
  /** Whether a second match is an error. */
  readonly isSingle: boolean;
  readonly ofProbe: Leftovers;
  readonly ofBuild: Leftovers;
  readonly mark?: Attribute;
  /** The columns of each side that a row without a match may need as nulls. */
  readonly probeColumns: readonly Attribute[];
  readonly buildColumns: readonly Attribute[];
}

const LEFTOVERS: Readonly<Record<Join['type'], readonly [left: Leftovers, right: Leftovers]>> = {
  inner: ['none', 'none'],
  left: ['unmatched', 'none'],
  single: ['unmatched', 'none'],
  right: ['none', 'unmatched'],
  full: ['unmatched', 'unmatched'],
  semi: ['matched', 'none'],
  anti: ['unmatched', 'none'],
  mark: ['marked', 'none'],
};

export function sidesOf(join: Join, wanted: Wanted): { probe: Side; build: Side; matching: Matching } {
  const { type, mark, rightColumns } = join;
  const rightIds = new Set(idsOf(rightColumns));
  const [leftKeys, rightKeys, guards, residual]: Bound[][] = [[], [], [], []];
  const nullsMatch: boolean[] = [];
  for (const condition of join.conditions) {
    const equality = equalityAcross(condition, rightIds);
    if (!readsAny(condition, rightIds)) guards.push(condition);
    else if (equality) {
      leftKeys.push(equality.left);
      rightKeys.push(equality.right);
      nullsMatch.push(isCallOf(condition, '<=>'));
    } else residual.push(condition);
  }
  const read = [...readBy({ ...join, conditions: [...guards, ...residual] }, new Set(wanted))].filter(
    (id) => id !== mark?.id,
  );
  const left = { relation: join.input, keys: leftKeys, wanted: new Set(read.filter((id) => !rightIds.has(id))) };
  const right = { relation: join.right, keys: rightKeys, wanted: new Set(read.filter((id) => rightIds.has(id))) };
  const [ofLeft, ofRight] = LEFTOVERS[type];
  const givesPairs = type !== 'semi' && type !== 'anti' && type !== 'mark';
  const common = { nullsMatch, givesPairs, mark, isSingle: type === 'single', guards, residual };
  // A guard may protect a key from an error, which needs the left rows to be the ones that probe.
  if (join.buildsLeft && !givesPairs && guards.length === 0)
    return {
      probe: right,
      build: left,
      matching: { ...common, ofProbe: 'none', ofBuild: ofLeft, probeColumns: [], buildColumns: [] },
    };
  const probeColumns = ofRight === 'none' ? [] : allColumnsOf(join.input).filter(({ id }) => wanted.has(id));
  const buildColumns = givesPairs ? rightColumns.filter(({ id }) => wanted.has(id)) : [];
  return {
    probe: left,
    build: right,
    matching: { ...common, ofProbe: ofLeft, ofBuild: ofRight, probeColumns, buildColumns },
  };
}
