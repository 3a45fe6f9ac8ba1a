import { DataFrame } from '../api/dataframe/dataframe.js';
import { SparkError } from '../errors/errors.js';
import { fileSystem } from '../platform/platform.js';
import type { Field } from '../types/data-type.js';
import { quoteIfNeeded } from '../types/type-names.js';

const CLOSED_STRING = /(['"`])(?:\\.|(?!\1)[^\\])*\1/g;
/** A variable, and not a property. */
const VARIABLE = /(?<![\w$.])[A-Za-z_$][\w$]*/g;

/** The names under a dotted path, through structs and arrays of them. */
function pathsUnder(fields: readonly Field[], parents: readonly string[]): string[] {
  if (parents.length === 0) return fields.map(({ name }) => quoteIfNeeded(name));
  const parent = fields.find(({ name }) => name === parents[0])?.type;
  const type = parent?.kind === 'array' ? parent.element : parent;
  if (type?.kind !== 'struct') return [];
  return pathsUnder(type.fields, parents.slice(1)).map((path) => `${parents[0]}.${path}`);
}

function fieldsOf(value: unknown): readonly Field[] {
  try {
    return value instanceof DataFrame ? value.fields : [];
  } catch (error) {
    // On a cluster, a faulty query is only found out here. Running it will say why.
    if (error instanceof SparkError) return [];
    throw error;
  }
}

/**
 * Inside an open quote, completes the columns of the DataFrames whose variables are on the line.
 *
 *   df.select('customer.n  →  [['customer.name'], 'customer.n']
 */
export function completeColumn(line: string, valueOf: (variable: string) => unknown): [string[], string] | undefined {
  const [, code, typed] = /^([^'"`]*)['"`].*?([\w.]*)$/.exec(line.replace(CLOSED_STRING, ' ')) ?? [];
  if (code === undefined) return undefined;
  const fields = [...new Set(code.match(VARIABLE))].map((variable) => fieldsOf(valueOf(variable)));
  const paths = fields.flatMap((each) => pathsUnder(each, typed.split('.').slice(0, -1)));
  return paths.length > 0 ? [[...new Set(paths)].filter((path) => path.startsWith(typed)), typed] : undefined;
}

/**
 * Inside the open quote after FROM and its like, completes the name of a file or a folder.
 *
 *   SELECT * FROM 'data/or  →  [['orders.jsonl'], 'or']
 */
export function completePath(line: string): [string[], string] | undefined {
  const [, folder, typed] = /\b(?:from|join|desc|describe|table)\s+'([^']*\/)?([^'/]*)$/i.exec(line) ?? [];
  if (typed === undefined) return undefined;
  try {
    const entries = fileSystem().readdirSync(folder ?? '.', { withFileTypes: true });
    const names = entries.map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name));
    return [names.filter((name) => name.startsWith(typed) && (typed || !name.startsWith('.'))), typed];
  } catch {
    return [[], typed];
  }
}
