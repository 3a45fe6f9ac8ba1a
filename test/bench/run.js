// usage: npm run bench -- [GROUP or WORKLOAD …] [--shape orders,skewed] [--size ROWS] [--threads N] [--peer-threads N]
//                         [--peers duckdb] [--runs N] [--profile]
// Prints median times, and how many times faster flintframe is than each peer. --profile writes a .cpuprofile.
import { fork } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { sameValue, sortedRows } from '../harness/compare.js';
import { dataFiles } from './data.js';
import { SHAPES } from './shapes.js';
import { GROUPS, WORKLOADS } from './workloads.js';

/** Sums of doubles depend on the order of addition. */
const TOLERANCE = 1e-9;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    shape: { type: 'string', default: Object.keys(SHAPES).join() },
    size: { type: 'string', default: '1000000' },
    threads: { type: 'string', default: '2' },
    'peer-threads': { type: 'string', default: '2' },
    peers: { type: 'string', default: 'duckdb' },
    runs: { type: 'string', default: '7' },
    profile: { type: 'boolean' },
  },
});

function checked(names, known) {
  const unknown = names.find((name) => !Object.hasOwn(known, name));
  if (unknown) throw new Error(`${unknown} is not one of ${Object.keys(known).join(', ')}`);
  return names;
}

const workloads = checked(positionals.length ? positionals : ['memory'], { ...GROUPS, ...WORKLOADS }).flatMap((name) =>
  name in GROUPS ? Object.keys(GROUPS[name]) : name,
);
const peers = options.peers.split(',').filter(Boolean);
const { threads, 'peer-threads': peerThreads } = options;

function measure(engine, files) {
  const job = { engine, files, workloads, threads, peerThreads, runs: Number(options.runs) };
  const execArgv = options.profile && engine === 'flintframe' ? ['--cpu-prof'] : [];
  return new Promise((resolve, reject) => {
    let figures;
    fork(path.join(import.meta.dirname, 'measure.js'), [JSON.stringify(job)], { execArgv })
      .on('message', (message) => (figures = message))
      .on('close', (code) => (figures ? resolve(figures) : reject(new Error(`${engine} stopped with code ${code}`))));
  });
}

const printLine = (name, cells) => console.log(name.padEnd(28) + cells.map((cell) => cell.padStart(12)).join(''));
const milliseconds = ({ median }) => `${median.toFixed(median < 10 ? 1 : 0)} ms`;

function comparison(ours, theirs) {
  if (!theirs) return ['', ''];
  const agrees = sameValue(sortedRows(ours.rows), sortedRows(theirs.rows), TOLERANCE);
  if (!agrees) process.exitCode = 1;
  return [milliseconds(theirs), agrees ? `${(theirs.median / ours.median).toFixed(2)}x` : 'DISAGREES'];
}

function geometricMean(names, ours, theirs) {
  const logs = names.filter((name) => theirs[name]).map((name) => Math.log(theirs[name].median / ours[name].median));
  return logs.length ? `${Math.exp(logs.reduce((a, b) => a + b) / logs.length).toFixed(2)}x` : '';
}

console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`);
console.log(`Threads: flintframe ${threads}, peers ${peerThreads}. The median of ${options.runs} runs.`);
for (const shape of checked(options.shape.split(','), SHAPES)) {
  const files = await dataFiles(shape, Number(options.size));
  const ours = await measure('flintframe', files);
  const others = [];
  for (const peer of peers) others.push(await measure(peer, files));

  console.log(`\n${shape}, ${Number(options.size).toLocaleString('en')} rows`);
  printLine('', ['flintframe', ...peers.flatMap((peer) => [peer, 'ratio'])]);
  for (const [group, members] of Object.entries(GROUPS)) {
    const names = workloads.filter((name) => name in members);
    for (const name of names) {
      printLine(name, [milliseconds(ours[name]), ...others.flatMap((theirs) => comparison(ours[name], theirs[name]))]);
    }
    if (names.length < 2) continue;
    printLine(`${group}, geometric mean`, [
      '',
      ...others.flatMap((theirs) => ['', geometricMean(names, ours, theirs)]),
    ]);
  }
}
