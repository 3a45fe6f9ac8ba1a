// Real Spark, installed on first use into the ignored .venv. PYSPARK_PYTHON names another installation of the pinned one.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export const SPARK_VERSION = '4.3.0';
/** The older servers that the client is tried against. */
export const OLDER_VERSIONS = ['3.5.7', '4.0.1'];

const VENV = path.resolve(import.meta.dirname, '../../.venv');
const HAS_PINNED_VERSION = `import importlib.metadata as m; assert m.version('pyspark') == '${SPARK_VERSION}'`;
const FIND_HOME = "import importlib.util as u; print(u.find_spec('pyspark').submodule_search_locations[0])";

const run = (program, ...args) => execFileSync(program, args, { stdio: 'inherit' });

/** The path of a Python that has the pinned PySpark. */
export function pythonWithSpark() {
  const python = process.env.PYSPARK_PYTHON ?? path.join(VENV, 'bin/python');
  if (spawnSync(python, ['-c', HAS_PINNED_VERSION]).status === 0) return python;
  if (process.env.PYSPARK_PYTHON) throw new Error(`${python} does not have PySpark ${SPARK_VERSION}`);
  run('python3', '-m', 'venv', VENV);
  run(python, '-m', 'pip', 'install', '--quiet', `pyspark[connect]==${SPARK_VERSION}`);
  return python;
}

export const scalaOf = (version) => (version.startsWith('3.') ? '2.12' : '2.13');

/** The folder gets its name last, so that an installation that was cut short is not taken for a whole one. */
function install(version, folder) {
  const draft = `${folder}.partial`;
  fs.rmSync(draft, { recursive: true, force: true });
  run(pythonWithSpark(), '-m', 'pip', 'install', '--quiet', '--no-deps', '--target', draft, `pyspark==${version}`);
  // PySpark 3 comes without the server.
  if (version.startsWith('3.')) {
    const artifact = `-Dartifact=org.apache.spark:spark-connect_${scalaOf(version)}:${version}`;
    run('mvn', '--batch-mode', '--quiet', 'dependency:copy', artifact, `-DoutputDirectory=${draft}/pyspark/jars`);
  }
  fs.renameSync(draft, folder);
}

/** The `pyspark` package of a version, which holds its jars and scripts. */
export function sparkHome(version) {
  if (version === SPARK_VERSION) return execFileSync(pythonWithSpark(), ['-c', FIND_HOME], { encoding: 'utf8' }).trim();
  const folder = path.join(VENV, `spark-${version}`);
  if (!fs.existsSync(folder)) install(version, folder);
  return path.join(folder, 'pyspark');
}
