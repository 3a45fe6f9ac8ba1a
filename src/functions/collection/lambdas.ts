import { analysisError } from '../../errors/errors.js';
import { type Bound, newAttribute, referenceTo } from '../../plan/bound.js';
import type { Settings } from '../../settings/settings.js';
import { type ArrayType, field, type Field } from '../../types/data-type.js';
import type { Batch } from '../../vector/batch.js';
import { parentsOf } from '../../vector/nested.js';
import type { Vector } from '../../vector/vector.js';
import { bindCall } from '../../expressions/bind.js';
import type { Call, Evaluator, Signature } from '../../expressions/definition.js';
import { evaluateOn } from '../../expressions/evaluate.js';
import { arrayAt } from './coercion.js';

type LambdaParameter = Pick<Field, 'type' | 'nullable'>;

export const VARIABLE_LABEL = 'namedlambdavariable()';

export const lambdaLabel = (body: string, count: number): string =>
  `lambdafunction(${body}${`, ${VARIABLE_LABEL}`.repeat(count)})`;

export function elementParameter(call: Call, index = 0): LambdaParameter {
  const { element, containsNull } = arrayAt(call, index);
  return { type: element, nullable: containsNull };
}

/**
 * The hooks of a function whose arguments from `first` on are lambdas. Any other expression in such a place serves as
 * a lambda that ignores its parameters. `absent` is how a last lambda that was left out shows in the column's name.
 */
export function higherOrder(
  first: number,
  parametersAt: (call: Call, index: number, count: number) => readonly LambdaParameter[],
  absent?: { index: number; label: string },
): Pick<Signature, 'lambdaParameters' | 'label' | 'strict'> {
  return {
    strict: true,
    lambdaParameters(call, index, count) {
      if (index >= first) return parametersAt(call, index, count);
      throw analysisError(
        'INVALID_LAMBDA_FUNCTION_CALL.PARAMETER_DOES_NOT_ACCEPT_LAMBDA_FUNCTION',
        `Argument ${index + 1} of ${call.name} cannot be a lambda.`,
      );
    },
    label(labels, call) {
      const shown = labels.map((label, i) =>
        i < first || call.args[i].kind === 'lambda' ? label : lambdaLabel(label, parametersAt(call, i, 1).length),
      );
      if (absent) shown[absent.index] ??= absent.label;
      return `${call.name}(${shown.join(', ')})`;
    },
  };
}

/** Runs a lambda once, over all the elements of all the lists. Columns that it reads are repeated for each element. */
export function applyToElements(lambda: Evaluator, batch: Batch, offsets: Int32Array, args: readonly Vector[]): Vector {
  if (lambda.inputs.length > 0) return evaluateOn(lambda, batch, parentsOf(offsets), args);
  return evaluateOn(lambda, { ...batch, length: offsets[batch.length] }, undefined, args);
}

/** `transform(array, x -> body(x))`, for rewrites. */
export function bindTransform(array: Bound, bodyOf: (element: Bound) => Bound, settings: Settings): Bound {
  const { element, containsNull } = array.type as ArrayType;
  const parameter = newAttribute(field('x', element, containsNull));
  const body = bodyOf(referenceTo(parameter));
  const { type, nullable, label } = body;
  return bindCall(
    'transform',
    [array, { kind: 'lambda', parameters: [parameter], body, type, nullable, label }],
    settings,
  );
}
