// The pinned PySpark, installed on first use into the ignored .venv. PYSPARK_PYTHON names another installation.
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';

export const SPARK_VERSION = '4.3.0';

const VENV = path.resolve(import.meta.dirname, '../../.venv');
const HAS_PINNED_VERSION = `import importlib.metadata as m; assert m.version('pyspark') == '${SPARK_VERSION}'`;

/** The path of a Python that has it. */
export function pythonWithSpark() {
  const python = process.env.PYSPARK_PYTHON ?? path.join(VENV, 'bin/python');
  if (spawnSync(python, ['-c', HAS_PINNED_VERSION]).status === 0) return python;
  if (process.env.PYSPARK_PYTHON) throw new Error(`${python} does not have PySpark ${SPARK_VERSION}`);
  execFileSync('python3', ['-m', 'venv', VENV], { stdio: 'inherit' });
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', `pyspark[connect]==${SPARK_VERSION}`], { stdio: 'inherit' });
  return python;
}
