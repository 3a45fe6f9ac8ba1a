import { bindCall } from '../../expressions/bind.js';
import { mayFail } from '../../expressions/may-fail.js';
import type { Bound } from '../../plan/bound.js';
import { inputsOf, isFoldable, keyOf } from '../../plan/bound-tree.js';
import { allOf, anyOf } from '../../plan/logic.js';
import type { Settings } from '../../settings/settings.js';
import { sameType } from '../../types/data-type.js';

/** Tests that a row must all pass. */
export type Tests = readonly Bound[];

/** The tests that all readers have, and for each reader the rest. One that can fail stays after those that guard it. */
export function splitCommon(readers: readonly Tests[]): [common: Bound[], rests: Bound[][]] {
  const keys = readers.map((tests) => tests.map((test) => keyOf(test)));
  const common = new Map<string, Bound>();
  for (const [i, test] of readers[0].entries()) {
    const isFirstIn = (own: string[]): boolean => own.find((key) => !common.has(key)) === keys[0][i];
    if (keys.every(mayFail(test) ? isFirstIn : (own) => own.includes(keys[0][i]))) common.set(keys[0][i], test);
  }
  return [[...common.values()], readers.map((tests, reader) => tests.filter((_, i) => !common.has(keys[reader][i])))];
}

/** The constants with which every reader compares `subject` by one of `operators`. */
function constantsFor(subject: Bound, readers: readonly Tests[], operators: readonly string[]): Bound[] | undefined {
  const key = keyOf(subject);
  const found = readers.map((tests) =>
    tests
      .map((test) => (test.kind === 'call' && operators.includes(test.function) ? test.args : []))
      .find(
        ([first, ...others]) =>
          first &&
          keyOf(first) === key &&
          others.every((other) => isFoldable(other) && sameType(other.type, subject.type)),
      )
      ?.slice(1),
  );
  if (!found.every((constants) => constants !== undefined)) return undefined;
  return [...new Map(found.flat().map((bound) => [keyOf(bound), bound])).values()];
}

/** Tests of one column, in forms by which a scan can skip rows. */
function boundsOf(subject: Bound, readers: readonly Tests[], settings: Settings): Bound[] {
  const listed = constantsFor(subject, readers, ['=', 'in']);
  if (listed) return [bindCall('in', [subject, ...listed], settings)];
  return [
    ['>', 'least'],
    ['<', 'greatest'],
  ].flatMap(([operator, widest]) => {
    const ends = constantsFor(subject, readers, ['=', 'in', operator, `${operator}=`]);
    return ends ? [bindCall(`${operator}=`, [subject, bindCall(widest, [ends[0], ...ends], settings)], settings)] : [];
  });
}

/**
 * Tests of single columns that every row passes which some reader keeps. They can go further down than the whole OR.
 *
 *   (year = 1 AND x > 5), (year = 2 AND x > 3 AND y = 0)  →  year IN (1, 2), x >= least(5, 3)
 */
export function impliedByEither(readers: readonly Tests[], settings: Settings): Bound[] {
  const columnOf = (test: Bound): string => [...inputsOf(test)].join();
  const simple = readers.map((tests) => tests.filter((test) => inputsOf(test).size === 1 && !mayFail(test)));
  return [...new Set(simple[0].map(columnOf))].flatMap((column) => {
    const own = simple.map((tests) => tests.filter((test) => columnOf(test) === column));
    if (own.some((tests) => tests.length === 0)) return [];
    const [[first]] = own;
    const bounds = first.kind === 'call' ? boundsOf(first.args[0], own, settings) : [];
    return bounds.length > 0 ? bounds : [eitherOf(own)];
  });
}

export function eitherOf(readers: readonly Tests[]): Bound {
  return anyOf([...new Map(readers.map(allOf).map((test) => [keyOf(test), test])).values()]);
}
