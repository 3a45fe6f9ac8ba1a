// What each thread of the pool runs.
import { toPortable } from '../errors/portable.js';
import '../functions/index.js';
import { onMessage, post } from '../platform/threads.js';
import { helpWithTask, type TaskAssignment } from '../threads/tasks.js';
import './execute.js';
import { type Assignment, busyAt, Control, type Message, MOST_BYTES_AHEAD, unreadAt } from './pipeline/job.js';
import { Pipeline } from './pipeline/pipeline.js';

/** Once a thread has moved any buffer, V8 checks every later array access for that, and tight loops take half as long again. */
const MOST_BYTES_COPIED = 1 << 19;

const isCancelled = ({ control }: Assignment): boolean => Atomics.load(control, Control.Cancelled) === 1;

function send({ control, port }: Assignment, message: Message, transfer?: ArrayBuffer[]): void {
  post(port, message, transfer);
  Atomics.add(control, Control.Sent, 1);
  Atomics.notify(control, Control.Sent);
}

function takeRuns(job: Assignment, pipeline: Pipeline): void {
  const { control } = job;
  const unread = unreadAt(job, job.thread);
  let hasTaken = false;
  for (let run; !isCancelled(job) && (run = pipeline.claim()) !== undefined; hasTaken = true) {
    const log = { count: 0 };
    for (const { chunk, transfer, bytes: size } of pipeline.parcels(run, log)) {
      if (isCancelled(job)) return;
      if (chunk.length === 0) continue;
      const bytes = Math.min(size, MOST_BYTES_AHEAD);
      let ahead = Atomics.add(control, unread, bytes) + bytes;
      send(job, { chunk, bytes }, size > MOST_BYTES_COPIED ? transfer : []);
      for (; ahead > MOST_BYTES_AHEAD && !isCancelled(job); ahead = Atomics.load(control, unread))
        Atomics.wait(control, unread, ahead, 100);
    }
    send(job, { done: log });
  }
  if (!hasTaken || !pipeline.sink) return;
  for (const finishing = pipeline.sink.finish(false); !isCancelled(job);) {
    const step = finishing.next();
    if (step.done) return send(job, { output: step.value });
  }
}

function work(job: Assignment): void {
  const busy = busyAt(job, job.thread);
  let pipeline: Pipeline | undefined;
  Atomics.store(job.control, busy, 1);
  try {
    if (!isCancelled(job)) takeRuns(job, (pipeline = new Pipeline(job, job.control, job.thread)));
  } catch (error) {
    send(job, { error: toPortable(error) });
  } finally {
    pipeline?.close();
    Atomics.store(job.control, busy, 0);
    Atomics.notify(job.control, busy);
  }
}

onMessage<Assignment | TaskAssignment>((message) => ('task' in message ? helpWithTask(message) : work(message)));
