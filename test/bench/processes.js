// Every measurement runs in a fresh process, which is given a job and sends back its figures.
import { fork } from 'node:child_process';
import path from 'node:path';

const WARM_UP_RUNS = 2;

export function inOwnProcess(script, job, execArgv = []) {
  return new Promise((resolve, reject) => {
    let figures;
    fork(path.join(import.meta.dirname, script), [JSON.stringify(job)], { execArgv })
      .on('message', (message) => (figures = message))
      .on('close', (code) => (figures ? resolve(figures) : reject(new Error(`${script} stopped with code ${code}`))));
  });
}

export const ownJob = () => JSON.parse(process.argv[2]);
export const report = (figures) => process.send(figures, () => process.disconnect());

/** The median time of `work` in milliseconds, and its last result. */
export async function timed(runs, work, warmUpRuns = WARM_UP_RUNS) {
  const times = [];
  const last = {};
  for (let run = -warmUpRuns; run < runs; run++) {
    // The result before is let go first, so that two are never held.
    delete last.result;
    const start = performance.now();
    last.result = await work();
    if (run >= 0) times.push(performance.now() - start);
  }
  return { median: times.sort((a, b) => a - b)[times.length >> 1], ...last };
}
