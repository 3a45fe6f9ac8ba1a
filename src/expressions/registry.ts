import type { BoundCall } from '../plan/bound.js';
import type {
  AggregateDefinition,
  Definition,
  GeneratorDefinition,
  RewriteDefinition,
  ScalarDefinition,
  WindowFunctionDefinition,
} from './definition.js';

const definitions = new Map<string, Definition>();

function register(definition: Definition): void {
  for (const name of [definition.name, ...(definition.aliases ?? [])]) {
    if (definitions.has(name)) throw new TypeError(`The function ${name} is defined twice`);
    definitions.set(name, definition);
  }
}

export const defineScalar = (definition: ScalarDefinition): void => register({ kind: 'scalar', ...definition });
export const defineRewrite = (definition: RewriteDefinition): void => register({ kind: 'rewrite', ...definition });
export const defineAggregate = (definition: AggregateDefinition): void =>
  register({ kind: 'aggregate', ...definition });
export const defineWindow = (definition: WindowFunctionDefinition): void => register({ kind: 'window', ...definition });
export const defineGenerator = (definition: GeneratorDefinition): void =>
  register({ kind: 'generator', ...definition });

export const findFunction = (name: string): Definition | undefined => definitions.get(name.toLowerCase());

/** Names that start with two underscores are steps of other functions, not for users. */
export const functionNames = (): string[] => [...definitions.keys()].filter((name) => !name.startsWith('__'));

export const definitionOf = <K extends Definition['kind'] = Definition['kind']>(call: BoundCall) =>
  (call.definition ?? definitions.get(call.function)) as Extract<Definition, { kind: K }>;
