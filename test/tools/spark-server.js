// usage: npm run spark:server [-- PORT [VERSION]]    Runs Spark's Connect server on loopback, until interrupted.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pythonWithSpark, scalaOf, SPARK_VERSION, sparkHome } from './pyspark.js';

const HOST = '127.0.0.1';
const USUAL_PORT = 15002;
const SERVER_CLASS = 'org.apache.spark.sql.connect.service.SparkConnectServer';
const LOOPBACK_SERVER = path.join(import.meta.dirname, 'spark-3-server.py');
const START_LIMIT_MS = 180_000;
const STOP_LIMIT_MS = 20_000;

/** Tuned for many tiny queries, where compiling costs more than running. */
const JAVA_OPTIONS =
  '-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=512m -XX:+UseSerialGC -Duser.timezone=UTC -Dfile.encoding=UTF-8';
const QUICK = {
  'spark.driver.memory': '3g',
  'spark.driver.extraJavaOptions': JAVA_OPTIONS,
  'spark.log.level': 'WARN',
  'spark.sql.adaptive.enabled': false,
  // Spark 3 has it off, and the recorded answers have it on.
  'spark.sql.ansi.enabled': true,
  'spark.sql.codegen.wholeStage': false,
  'spark.sql.session.timeZone': 'UTC',
  'spark.sql.shuffle.partitions': 1,
  'spark.sql.ui.explainMode': 'simple',
  'spark.sql.ui.retainedExecutions': 5,
};
/** Without these, Spark listens on every interface. The block manager binds where the driver does. */
const LOOPBACK_ONLY = {
  'spark.connect.grpc.binding.address': HOST,
  'spark.driver.bindAddress': HOST,
  'spark.driver.host': HOST,
  'spark.master.rest.enabled': false,
  'spark.ui.enabled': false,
};

/** Takes a port and gives it back: fails if it is in use, and picks a free one for 0. */
async function freePort(port) {
  const probe = net.createServer().listen(port, HOST);
  await once(probe, 'listening');
  const found = probe.address().port;
  await once(probe.close(), 'close');
  return found;
}

async function isListening(port) {
  const socket = net.connect(port, HOST);
  const connected = await once(socket, 'connect').catch(() => false);
  socket.destroy();
  return Boolean(connected);
}

function launch(version, master, conf, folder, logFile) {
  const home = sparkHome(version);
  const env = {
    ...process.env,
    PYSPARK_PYTHON: pythonWithSpark(),
    SPARK_HOME: home,
    SPARK_LOCAL_DIRS: folder,
    SPARK_LOCAL_IP: HOST,
    // The executors of a local-cluster master look for this in a source tree otherwise.
    SPARK_SCALA_VERSION: scalaOf(version),
    TZ: 'UTC',
  };
  delete env.SPARK_REMOTE;
  const args = ['--master', master];
  for (const [key, value] of Object.entries(conf)) args.push('--conf', `${key}=${value}`);
  args.push(...(version.startsWith('3.') ? [LOOPBACK_SERVER] : ['--class', SERVER_CLASS]));
  const log = fs.openSync(logFile, 'w');
  const child = spawn(path.join(home, 'bin/spark-submit'), args, { cwd: folder, env, stdio: ['ignore', log, log] });
  fs.closeSync(log);
  return child;
}

/**
 * Starts a server, on a free port unless one is given, and waits until it listens. Its tables live in a temporary
 * folder, which `stop` removes. `ended` settles once the server is gone, for whatever reason.
 */
export async function startServer({ port: wanted = 0, master = 'local[1]', conf = {}, version = SPARK_VERSION } = {}) {
  const port = await freePort(wanted);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-spark-'));
  const logFile = path.join(folder, 'server.log');
  const settings = { ...QUICK, ...conf, ...LOOPBACK_ONLY, 'spark.connect.grpc.binding.port': port };
  const child = launch(version, master, settings, folder, logFile);
  let isRunning = true;
  const ended = new Promise((resolve) => child.once('exit', resolve).once('error', resolve)).then(() => {
    isRunning = false;
  });
  const terminate = () => child.kill();
  process.once('exit', terminate);

  async function stop() {
    terminate();
    const lastResort = setTimeout(() => child.kill('SIGKILL'), STOP_LIMIT_MS);
    await ended;
    clearTimeout(lastResort);
    process.off('exit', terminate);
    fs.rmSync(folder, { recursive: true, force: true });
  }

  const deadline = Date.now() + START_LIMIT_MS;
  while (!(await isListening(port))) {
    if (!isRunning || Date.now() > deadline) {
      const log = fs.readFileSync(logFile, 'utf8').slice(-3000);
      await stop();
      throw new Error(`Spark did not start. It needs Java 17 or later. Its log ends:\n${log}`);
    }
    await sleep(250);
  }
  return { url: `sc://${HOST}:${port}`, stop, ended };
}

/** Node skips its 'exit' listeners on a signal, which would leave a server behind. */
export function exitOnSignals() {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => process.exit(128 + os.constants.signals[signal]));
  }
}

if (process.argv[1] === import.meta.filename) {
  exitOnSignals();
  const [port = USUAL_PORT, version] = process.argv.slice(2);
  const { url, stop, ended } = await startServer({ port: Number(port), version });
  console.log(`Spark is ready: export SPARK_REMOTE=${url}`);
  await ended;
  await stop();
  throw new Error('Spark ended by itself.');
}
