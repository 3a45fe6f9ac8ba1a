import type { Attribute } from '../../plan/bound.js';
import { equalityOf } from '../../plan/logic.js';
import { computeOver, filterOver, type Join, type Relation } from '../../plan/relation.js';
import { type JoinGraph, type KeyClass, type Member, mirrored } from './graph.js';
import type { Step } from './steps.js';

const columnsOf = ({ table, probe, build }: Step): readonly Attribute[] =>
  table?.columns ?? [...columnsOf(probe as Step), ...columnsOf(build as Step)];

/** The member that is nearest to the scan that feeds the step, where a filter on the key saves most. */
function memberIn(keyClass: KeyClass, step: Step): Member {
  const { probe, build } = step;
  if (!probe || !build) return keyClass.members.find(({ bit }) => bit === step.tables) as Member;
  return memberIn(keyClass, probe.tables & keyClass.needs ? probe : build);
}

function relationOf(step: Step, graph: JoinGraph): Relation {
  const tests = step.tests.map(({ condition }) => condition);
  if (step.table) {
    const withinTable = [...graph.classes].flatMap(({ members }) => {
      const [first, ...others] = members.filter(({ bit }) => bit === step.tables);
      return others.map(({ value }) => equalityOf(first.value, value));
    });
    return filterOver(step.table.relation, [...tests, ...withinTable]);
  }
  const [probe, build] = [step.probe as Step, step.build as Step];
  if (build.table?.join) return filterOver({ ...build.table.join, input: relationOf(probe, graph) }, tests);
  if (probe.table?.join) {
    const join: Join = { ...probe.table.join, input: relationOf(build, graph) };
    return filterOver(join.type === 'left' ? mirrored(join, columnsOf(build)) : { ...join, buildsLeft: true }, tests);
  }
  const keys = step.classes.map((keyClass) =>
    equalityOf(memberIn(keyClass, probe).value, memberIn(keyClass, build).value),
  );
  const [input, right] = [relationOf(probe, graph), relationOf(build, graph)];
  return { kind: 'join', type: 'inner', input, right, rightColumns: columnsOf(build), conditions: [...keys, ...tests] };
}

/** The relation that joins a graph's tables as `step` says. */
export const rebuilt = (step: Step, graph: JoinGraph): Relation =>
  computeOver(relationOf(step, graph), graph.assignments);
