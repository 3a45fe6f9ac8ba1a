// usage: npm run bench -- [all | GROUP | WORKLOAD | TRIAL …] [--shape orders,skewed] [--size ROWS] [--runs N] [--profile]
//          [--threads N] [--peer-threads N] [--peers duckdb,polars,arquero,pyspark] [--peer-modules FOLDER]
// Groups of whole scripts: scripts (the default), which is reading, writing and reordering; and decisions.
// Groups of queries in a warm process: memory, relational, functions, files.
// Trials: values, startup, scaling, planning, spilling, tables, pauses.
// Prints median times, and how many times faster flintframe is than each peer. --profile writes a .cpuprofile.
import os from 'node:os';
import { parseArgs } from 'node:util';
import { dataFiles } from './data.js';
import { DECISIONS } from './decisions/queries.js';
import { raceDecisions } from './decisions/race.js';
import { locatePeer, PEERS } from './peers.js';
import { comparison, counted, geometricMean, milliseconds, printLine } from './print.js';
import { inOwnProcess } from './processes.js';
import { SCRIPT_GROUPS, SCRIPTS } from './scripts/queries.js';
import { raceScripts } from './scripts/race.js';
import { SHAPES } from './shapes.js';
import { TRIALS } from './trials.js';
import { GROUPS, WORKLOADS } from './workloads.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    shape: { type: 'string', default: Object.keys(SHAPES).join() },
    size: { type: 'string', default: '1000000' },
    threads: { type: 'string', default: '2' },
    'peer-threads': { type: 'string', default: '2' },
    peers: { type: 'string', default: 'duckdb' },
    'peer-modules': { type: 'string' },
    runs: { type: 'string', default: '7' },
    profile: { type: 'boolean' },
  },
});

function checked(names, known) {
  const unknown = names.find((name) => !Object.hasOwn(known, name));
  if (unknown) throw new Error(`${unknown} is not one of ${Object.keys(known).join(', ')}`);
  return names;
}

const COLLECTIONS = {
  all: { ...SCRIPTS, ...DECISIONS, ...WORKLOADS, ...TRIALS },
  scripts: SCRIPTS,
  decisions: DECISIONS,
  ...SCRIPT_GROUPS,
  ...GROUPS,
};
const chosen = checked(positionals.length ? positionals : ['scripts'], { ...COLLECTIONS, ...COLLECTIONS.all }).flatMap(
  (name) => (name in COLLECTIONS ? Object.keys(COLLECTIONS[name]) : name),
);
const workloads = chosen.filter((name) => name in WORKLOADS);
const shapes = checked(options.shape.split(','), SHAPES);
const peers = checked(options.peers.split(',').filter(Boolean), PEERS);
const peerUrls = Object.fromEntries(peers.map((peer) => [peer, locatePeer(peer, options['peer-modules'])]));
const { threads, 'peer-threads': peerThreads } = options;
const settings = { threads, peerThreads, runs: Number(options.runs), size: Number(options.size) };

/** Arquero keeps every value on the JavaScript heap. */
const NODE_OPTIONS = { flintframe: options.profile ? ['--cpu-prof'] : [], arquero: ['--max-old-space-size=6144'] };

const measure = (engine, files) =>
  inOwnProcess(
    'measure.js',
    { ...settings, engine, files, workloads, peerUrl: peerUrls[engine] },
    NODE_OPTIONS[engine],
  );

async function compareWorkloads(shape) {
  const files = await dataFiles(shape, settings.size);
  const ours = await measure('flintframe', files);
  const others = [];
  for (const peer of peers) others.push(await measure(peer, files));

  console.log(`\n${shape}, ${counted(settings.size)} rows`);
  printLine('', ['flintframe', ...peers.flatMap((peer) => [peer, 'ratio'])]);
  for (const [group, members] of Object.entries(GROUPS)) {
    const names = workloads.filter((name) => name in members);
    for (const name of names) {
      printLine(name, [milliseconds(ours[name]), ...others.flatMap((theirs) => comparison(ours[name], theirs[name]))]);
    }
    const means = others.flatMap((theirs) => ['', geometricMean(names, ours, theirs)]);
    if (names.length > 1) printLine(`${group}, geometric mean`, ['', ...means]);
  }
}

console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`);
console.log(`Threads: flintframe ${threads}, peers ${peerThreads}. The median of ${options.runs} runs.`);
if (chosen.some((name) => name in SCRIPTS)) await raceScripts(chosen, { ...settings, profile: options.profile });
if (chosen.some((name) => name in DECISIONS)) await raceDecisions(chosen, { ...settings, profile: options.profile });
if (workloads.length > 0) for (const shape of shapes) await compareWorkloads(shape);
for (const name of chosen) await TRIALS[name]?.({ ...settings, shape: shapes[0] });
