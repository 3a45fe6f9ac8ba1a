import { analysisError } from '../../errors/errors.js';
import { suggest } from '../../errors/suggest.js';
import { checkArgumentCount, fitParameter } from '../../expressions/bind.js';
import type { Signature } from '../../expressions/definition.js';
import { callOf } from '../../expressions/evaluate.js';
import { type Bound, constant, newAttribute } from '../../plan/bound.js';
import { type Expression, type FunctionCall, type Lambda, literal, type Star } from '../../plan/expression.js';
import { INT, VOID } from '../../types/data-type.js';
import { pathText } from './names.js';
import type { Bind, Site } from './site.js';
import { expandStar } from './stars.js';

export const LAMBDA_VARIABLE_LABEL = 'namedlambdavariable()';

export function bindStar(star: Star, { scope, context }: Site): Bound[] {
  const values = expandStar(star, scope, context) ?? context.enclosing?.star(star);
  if (values) return values;
  const names = scope.columns.all.flatMap(({ qualifier, attribute }) => [...qualifier.slice(-1), attribute.name]);
  throw analysisError(
    'CANNOT_RESOLVE_STAR_EXPAND',
    `There is no table or struct ${pathText(star.path)} to expand.${suggest(star.path.join('.'), names)}`,
  );
}

/** Puts `name => value` arguments in their places, with defaults in the gaps. */
function inOrder(
  { name, args, argumentNames }: FunctionCall,
  { parameterNames, parameters, defaults = [], required }: Signature,
): readonly Expression[] {
  const firstDefault = parameters.length - defaults.length;
  if (!argumentNames && (!parameterNames || args.length >= (required ?? firstDefault))) return args;
  if (!parameterNames)
    throw analysisError('NAMED_PARAMETERS_NOT_SUPPORTED', `${name} takes its arguments by position only.`);
  const positional = argumentNames?.findIndex((given) => given !== undefined) ?? args.length;
  const placed = args.slice(0, positional);
  for (let i = positional; i < args.length; i++) {
    const given = argumentNames?.[i];
    if (given === undefined)
      throw analysisError(
        'UNEXPECTED_POSITIONAL_ARGUMENT',
        `In ${name}, arguments by position must come before those by name.`,
      );
    const place = parameterNames.findIndex((known) => known.toLowerCase() === given.toLowerCase());
    if (place < 0)
      throw analysisError(
        'UNRECOGNIZED_PARAMETER_NAME',
        `${name} has no parameter \`${given}\`.${suggest(given, parameterNames)}`,
      );
    if (placed[place]) {
      const kind = place < positional ? 'BOTH_POSITIONAL_AND_NAMED' : 'DOUBLE_NAMED_ARGUMENT_REFERENCE';
      throw analysisError(`DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.${kind}`, `${name} was given \`${given}\` twice.`);
    }
    placed[place] = args[i];
  }
  return Array.from({ length: Math.max(placed.length, required ?? firstDefault) }, (_, i) => {
    const fallback = defaults[i - firstDefault];
    if (placed[i] || fallback) return placed[i] ?? literal(fallback.value, fallback.type);
    throw analysisError('REQUIRED_PARAMETER_NOT_FOUND', `${name} needs a value for \`${parameterNames[i]}\`.`);
  });
}

function bindLambda(
  { parameters: names, body }: Lambda,
  types: ReturnType<NonNullable<Signature['lambdaParameters']>>,
  site: Site,
  bind: Bind,
): Bound {
  if (names.length !== types.length) {
    throw analysisError(
      'INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH',
      `This lambda has ${names.length} parameters, where ${types.length} are expected.`,
    );
  }
  if (new Set(names.map((name) => name.toLowerCase())).size < names.length) {
    throw analysisError(
      'INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES',
      `The parameters (${names.join(', ')}) need different names.`,
    );
  }
  const parameters = names.map((name, i) => newAttribute({ ...types[i], name }));
  const result = bind(body, { ...site, variables: [...parameters, ...(site.variables ?? [])] });
  const label = `lambdafunction(${[result.label, ...names.map(() => LAMBDA_VARIABLE_LABEL)].join(', ')})`;
  return { kind: 'lambda', parameters, body: result, type: result.type, nullable: result.nullable, label };
}

/** The types of a lambda's parameters follow from the other arguments, so those are bound first. */
function bindWithLambdas(
  name: string,
  args: readonly Expression[],
  signature: Signature,
  site: Site,
  bind: Bind,
): Bound[] {
  const { settings } = site.context;
  checkArgumentCount(signature, name, args.length);
  const plain = callOf(
    name,
    args.map((arg) => (arg.kind === 'lambda' ? constant(null, VOID) : bind(arg, site))),
    settings,
  );
  const bound = args.map((arg, i) => (arg.kind === 'lambda' ? plain.args[i] : fitParameter(signature, plain, i)));
  for (const [i, arg] of args.entries()) {
    if (arg.kind !== 'lambda') continue;
    bound[i] = bindLambda(
      arg,
      signature.lambdaParameters?.(callOf(name, bound, settings), i, arg.parameters.length) ?? [],
      site,
      bind,
    );
  }
  return bound;
}

/** Spark shows a field that a star gave as `s.b AS b`. */
const withAliasLabel = (value: Bound): Bound =>
  value.kind === 'reference' ? value : { ...value, label: `${value.label} AS ${value.name}` };

export function bindArguments(call: FunctionCall, signature: Signature, site: Site, bind: Bind): Bound[] {
  const args = inOrder(call, signature);
  if (signature.lambdaParameters) return bindWithLambdas(call.name.toLowerCase(), args, signature, site, bind);
  const [first] = args;
  if (signature.name === 'count' && args.length === 1 && first.kind === 'star' && !call.distinct && !first.except) {
    if (first.path.length === 0) return [constant(1, INT)];
    throw analysisError(
      'INVALID_USAGE_OF_STAR_WITH_TABLE_IDENTIFIER_IN_COUNT',
      `count(${first.path.join('.')}.*) is unclear. Write count(*), or list the columns.`,
    );
  }
  const bound: Bound[] = [];
  for (const arg of args) {
    if (arg.kind === 'star' && /^\w/.test(call.name)) bound.push(...bindStar(arg, site).map(withAliasLabel));
    else bound.push(bind(arg, site));
  }
  return bound;
}
