import { Zone } from '../../kernels/assembly/routines/layout.js';
import { parseOffset, regionOf, spanFrom, type ZoneRules, zoneRules } from '../../values/time-zone.js';
import { Topic } from './routine.js';

const topics = new WeakMap<ZoneRules, Topic>();

/** What a routine is given for a zone: the topic of its offsets, or zero and the only one that it has. */
export function givenZone(id: string): [Topic | 0, number] {
  const fixed = parseOffset(regionOf(id));
  if (fixed !== undefined) return [0, fixed];
  const rules = zoneRules(id);
  const topic =
    topics.get(rules) ??
    new Topic((span) => {
      const start = span * 2 ** Zone.spanBits;
      const { before, after, change } = spanFrom(start, rules);
      return [before, after, change - start];
    });
  topics.set(rules, topic);
  return [topic, 0];
}
