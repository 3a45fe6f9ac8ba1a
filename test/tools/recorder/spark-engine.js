// Real Spark behind the interface that observe.js drives: a Python process that answers one line of JSON with another.
import { spawn } from 'node:child_process';
import path from 'node:path';
import readline from 'node:readline';
import { splitDeclaration } from '../../harness/script.js';
import { pythonWithSpark } from '../pyspark.js';
import { callTreeOf } from './call-tree.js';

export function startSpark() {
  const python = pythonWithSpark();
  const child = spawn(python, [path.join(import.meta.dirname, 'serve.py')], {
    stdio: ['pipe', 'ignore', 'inherit', 'pipe'],
    env: { ...process.env, TZ: 'UTC', SPARK_LOCAL_IP: '127.0.0.1', PYSPARK_PYTHON: python },
  });
  const replies = readline.createInterface({ input: child.stdio[3] })[Symbol.asyncIterator]();

  async function request(method, ...args) {
    child.stdin.write(`${JSON.stringify([method, ...args])}\n`);
    const line = await replies.next();
    if (line.done) {
      console.error('Spark stopped before it had answered.');
      process.exit(1);
    }
    const { result, failure } = JSON.parse(line.value);
    if (failure) throw Object.assign(new Error(failure.message), { condition: failure.condition });
    return result;
  }

  const engine = {
    run(language, text, isSetUp) {
      if (language === 'sql') return request('run_sql', text, isSetUp);
      const { variable, code } = splitDeclaration(text);
      return request('run_calls', callTreeOf(code), variable ?? null, isSetUp);
    },
    rows: (projection) => request('rows', projection),
    show: (args) => request('show', args),
    functionNames: () => request('function_names'),
  };
  return { newSession: () => request('new_session').then(() => engine), stop: () => child.stdin.end() };
}
