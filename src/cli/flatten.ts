import type { FlattenOptions } from '../api/nested/flatten.js';
import { choiceOf, type CommandLine, countOf, type Flags } from './command-line.js';
import { openFiles } from './inputs.js';
import { Output } from './output.js';
import { openSession } from './session.js';
import { UsageError } from './usage.js';

function flattenOptionsOf(flags: Flags): FlattenOptions {
  if (flags.explode && flags['no-explode']) throw new UsageError('Give --explode or --no-explode, not both.');
  if (flags['position-name'] === '') throw new UsageError('--position-name takes a word.');
  return {
    separator: flags.separator,
    depth: countOf(flags, 'depth'),
    explode: flags.explode ?? !flags['no-explode'],
    positions: flags['position-name'] ?? flags.positions,
    siblings: choiceOf('siblings', flags.siblings ?? 'cross', ['cross', 'zip'] as const),
  };
}

export async function runFlatten({ operands, flags }: CommandLine): Promise<number> {
  if (operands.length === 0) throw new UsageError('flatten needs a file, a folder, or - for stdin.');
  const options = flattenOptionsOf(flags);
  const output = new Output(flags);
  const df = await openFiles(openSession(flags), operands, flags);
  await output.write(df.flatten(options));
  return 0;
}
