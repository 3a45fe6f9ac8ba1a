// Times whole scripts, from the start of a process to its end. The engines take turns, so that both meet a slow spell.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { comparison, geometricMean, milliseconds, printLine } from './print.js';

const OUTPUT = 'output';

async function measure(name, { script, folder, writtenRows }, { runs, threads, peerThreads, profile }) {
  const output = path.join(folder, OUTPUT);
  const all = { flintframe: [], duckdb: [] };
  for (let run = 0; run < runs; run++) {
    for (const [engine, done] of Object.entries(all)) {
      const isOurs = engine === 'flintframe';
      const flags = isOurs && profile ? ['--cpu-prof', `--cpu-prof-dir=${process.cwd()}`] : [];
      const args = [...flags, script, engine, name, isOurs ? threads : peerThreads, OUTPUT];
      fs.rmSync(output, { recursive: true, force: true });
      const start = performance.now();
      const printed = execFileSync(process.execPath, args, { cwd: folder, maxBuffer: Infinity });
      done.push({ time: performance.now() - start, ...JSON.parse(printed) });
      if (run === 0) done[0].rows ??= await writtenRows(output, name);
    }
  }
  fs.rmSync(output, { recursive: true, force: true });
  return Object.values(all).map((done) => ({
    rows: done[0].rows,
    median: done.map(({ time }) => time).sort((a, b) => a - b)[runs >> 1],
    peak: `${Math.round(Math.max(...done.map(({ peakBytes }) => peakBytes)) / 1e6)} MB`,
  }));
}

/** `course` has the `script` to run, the `folder` to run it in, its `groups` of names, and `writtenRows` if any write. */
export async function race(course, chosen, settings) {
  const [ours, theirs] = [{}, {}];
  printLine('', ['flintframe', 'duckdb', 'ratio', 'our peak', 'its peak']);
  for (const [group, members] of Object.entries(course.groups)) {
    const names = chosen.filter((name) => name in members);
    for (const name of names) {
      [ours[name], theirs[name]] = await measure(name, course, settings);
      printLine(name, [
        milliseconds(ours[name]),
        ...comparison(ours[name], theirs[name]),
        ours[name].peak,
        theirs[name].peak,
      ]);
    }
    if (names.length > 1) printLine(`${group}, geometric mean`, ['', '', geometricMean(names, ours, theirs)]);
  }
}
