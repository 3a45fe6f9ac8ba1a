import { type Attribute, type Bound, newAttribute, referenceTo } from '../../plan/bound.js';
import { isVolatile } from '../../plan/bound-tree.js';
import type { Settings } from '../../settings/settings.js';
import { bindCall } from '../../expressions/bind.js';
import { evaluateOn } from '../../expressions/evaluate.js';
import { defineScalar } from '../../expressions/registry.js';

defineScalar({
  name: '__let',
  parameters: ['any', 'any'],
  returns: ({ types }) => types[1],
  nullable: ({ args }) => args[1].nullable,
  lazy:
    (_, [value, body]) =>
    (batch) =>
      evaluateOn(body, batch, undefined, [value.run(batch)]),
});

/** Short expressions are simply repeated, which the optimizer can see through. Nesting would double long ones. */
const LONGEST_REPEATED = 80;

/** What stands for a shared value inside the expression that uses it. */
export const standInFor = ({ label, type, nullable }: Bound): Attribute =>
  newAttribute({ name: label, type, nullable });

/** `body`, in which `standIn` is `value`. */
export function letIn(standIn: Attribute, value: Bound, body: Bound, settings: Settings): Bound {
  const { type, nullable, label } = body;
  const lambda: Bound = { kind: 'lambda', parameters: [standIn], body, type, nullable, label };
  return { ...bindCall('__let', [value, lambda], settings), label };
}

/** An expression that uses `value` more than once. A volatile one, such as `rand()`, is still drawn once a row. */
export function shareValue(value: Bound, settings: Settings, use: (value: Bound) => Bound): Bound {
  if (value.label.length <= LONGEST_REPEATED && !isVolatile(value)) return use(value);
  const standIn = standInFor(value);
  return letIn(standIn, value, use(referenceTo(standIn)), settings);
}
