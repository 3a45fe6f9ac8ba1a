import { SparkSession } from '../api/session/session.js';
import { type Flags, pairsOf } from './command-line.js';
import { UsageError } from './usage.js';

export function openSession(flags: Flags): SparkSession {
  if (flags.remote === '') throw new UsageError('--remote takes an address such as sc://host:15002.');
  const builder = SparkSession.builder.config(Object.fromEntries(pairsOf(flags, 'conf')));
  return (flags.remote ? builder.remote(flags.remote) : builder).getOrCreate();
}
