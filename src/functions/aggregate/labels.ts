import type { Call } from '../../expressions/definition.js';

/** `name(DISTINCT a, b)` */
export const callLabel = (name: string, labels: readonly string[], { modifiers }: Call): string =>
  `${name}(${modifiers.distinct ? 'DISTINCT ' : ''}${labels.join(', ')})`;

/** A `label` hook that shows only the first `count` arguments. */
export const showing = (count: number) => (labels: readonly string[], call: Call) =>
  callLabel(call.name, labels.slice(0, count), call);
