// What each thread of the pool runs.
import { toPortable } from '../errors/portable.js';
import '../functions/index.js';
import { onMessage, post } from '../platform/threads.js';
import { helpWithTask, type TaskAssignment } from '../threads/tasks.js';
import { type Assignment, claim, Control, type Message, MOST_BYTES_AHEAD, runMorsels, unreadAt } from './pipeline/job.js';

/** Once a thread has moved any buffer, V8 checks every later array access for that, and tight loops take half as long again. */
const MOST_BYTES_COPIED = 1 << 19;

function work(job: Assignment): void {
  const { control, port, thread } = job;
  const unread = unreadAt(job, thread);
  const isCancelled = (): boolean => Atomics.load(control, Control.Cancelled) === 1;
  function send(message: Message, transfer?: ArrayBuffer[]): void {
    post(port, message, transfer);
    Atomics.add(control, Control.Sent, 1);
    Atomics.notify(control, Control.Sent);
  }
  try {
    for (let run; !isCancelled() && (run = claim(job, control, thread)) !== undefined;) {
      const log = { count: 0 };
      for (const { chunk, transfer, bytes: size } of runMorsels(job, control, run, log)) {
        if (isCancelled()) return;
        if (chunk.length === 0) continue;
        const bytes = Math.min(size, MOST_BYTES_AHEAD);
        let ahead = Atomics.add(control, unread, bytes) + bytes;
        send({ chunk, bytes }, size > MOST_BYTES_COPIED ? transfer : []);
        for (; ahead > MOST_BYTES_AHEAD && !isCancelled(); ahead = Atomics.load(control, unread))
          Atomics.wait(control, unread, ahead, 100);
      }
      send({ done: log });
    }
  } catch (error) {
    send({ error: toPortable(error) });
  }
}

onMessage<Assignment | TaskAssignment>((message) => ('task' in message ? helpWithTask(message) : work(message)));
