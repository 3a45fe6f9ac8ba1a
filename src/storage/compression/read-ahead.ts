// Decompression on one of the pool's threads, while the reader parses. The reader begins alone. The thread begins at
// the start too, drops its blocks until it has passed the reader, and hands them over from there. So the reader never
// waits for a thread that is slow to start or busy, and one that fails only leaves the reader to go on by itself.
import { pulse } from '../../plan/progress.js';
import { copyShared, sharedWords } from '../../platform/threads.js';
import { runningThread } from '../../threads/pool.js';
import { defineTask, startTask } from '../../threads/tasks.js';
import { type ByteStream, noteLatestRead, offsetOfLatestRead, readUpToDamage } from '../byte-stream.js';
import type { InputFile } from '../input-file.js';
import { type Codec, codecNamed, unpacked } from './codecs.js';

const BLOCK_BYTES = 1 << 18;
const RING_BLOCKS = 16;
/** Many readers want only a file's first lines. */
const FIRST_HANDED_BLOCK = 8;
const WAIT_MILLISECONDS = 20;

/** Blocks are counted from the start of the text. Only whole ones are handed over. */
const enum Control {
  /** The block that the reader needs, or is reading. */
  Needed,
  /** The block after the last that the thread has made. */
  Made,
  /** Set by the reader when it closes. */
  Closed,
  /** Set by the thread when it has made its last block, with the length of the part block after it plus one, or -1. */
  Ended,
  /** How far into the file the thread is, in kilobytes. */
  Progress,
  Count,
}

interface Request {
  readonly file: InputFile;
  readonly codec: string;
  readonly control: Int32Array;
  readonly ring: Uint8Array;
}

const slotOf = (ring: Uint8Array, block: number): Uint8Array => ring.subarray((block % RING_BLOCKS) * BLOCK_BYTES);

function fillRing({ file, codec, control, ring }: Request): number {
  const stream = unpacked(file, codecNamed(codec));
  const bytes = new Uint8Array(BLOCK_BYTES);
  try {
    for (let block = 0; !Atomics.load(control, Control.Closed); block++) {
      const count = stream.read(bytes);
      let needed;
      while (
        block >= (needed = Atomics.load(control, Control.Needed)) + RING_BLOCKS &&
        !Atomics.load(control, Control.Closed)
      )
        Atomics.wait(control, Control.Needed, needed, 10 * WAIT_MILLISECONDS);
      if (block >= needed) copyShared(slotOf(ring, block), bytes.subarray(0, count));
      if (count < BLOCK_BYTES) return count + 1;
      Atomics.store(control, Control.Progress, offsetOfLatestRead() / 1024);
      Atomics.store(control, Control.Made, block + 1);
      Atomics.notify(control, Control.Made);
    }
    return -1;
  } finally {
    stream.close();
  }
}

const UNPACK = defineTask('unpack', (request: Request): void => {
  let ended = -1;
  try {
    if (!Atomics.load(request.control, Control.Closed)) ended = fillRing(request);
  } finally {
    Atomics.store(request.control, Control.Ended, ended);
    Atomics.notify(request.control, Control.Made);
  }
});

class ReadAhead implements ByteStream {
  filled = 0;
  private readonly own: ByteStream;
  /** The bytes given so far, and how far the reader's own stream is. */
  private position = 0;
  private ownPosition = 0;
  private help?: Request & { readonly isDead: () => boolean };

  constructor(
    private readonly file: InputFile,
    private readonly codec: Codec,
  ) {
    this.own = unpacked(file, codec);
  }

  private callForHelp(): void {
    const thread = runningThread();
    if (!thread) return;
    const ring = new Uint8Array(sharedWords((RING_BLOCKS * BLOCK_BYTES) / 4).buffer);
    const request = { file: this.file, codec: this.codec.name, control: sharedWords(Control.Count), ring };
    request.control[Control.Needed] = FIRST_HANDED_BLOCK;
    startTask(UNPACK, request, thread);
    this.help = { ...request, isDead: thread.isDead };
  }

  /** A block from the thread, or `undefined` if the reader must make it. */
  private handedBlock(block: number): Uint8Array | undefined {
    if (!this.help) return undefined;
    const { control, ring, isDead } = this.help;
    if (Atomics.exchange(control, Control.Needed, block) !== block) Atomics.notify(control, Control.Needed);
    for (;;) {
      const [ended, made] = [Atomics.load(control, Control.Ended), Atomics.load(control, Control.Made)];
      if (made > block || (ended > 0 && made === block)) {
        noteLatestRead(1024 * Atomics.load(control, Control.Progress));
        return slotOf(ring, block).subarray(0, made > block ? BLOCK_BYTES : ended - 1);
      }
      if (this.ownPosition === this.position || ended !== 0 || isDead()) return undefined;
      Atomics.wait(control, Control.Made, made, WAIT_MILLISECONDS);
    }
  }

  private catchUp(): void {
    const passed = new Uint8Array(BLOCK_BYTES);
    for (; this.ownPosition < this.position; this.ownPosition += BLOCK_BYTES)
      this.own.read(passed.subarray(0, this.position - this.ownPosition));
    this.ownPosition = this.position;
  }

  private readOwn(target: Uint8Array): number {
    if (this.ownPosition < this.position) this.catchUp();
    const { count, damage } = readUpToDamage(this.own, target);
    this.ownPosition += count;
    if (!damage) return count;
    this.filled += count;
    throw damage;
  }

  read(target: Uint8Array): number {
    pulse();
    for (this.filled = 0; this.filled < target.length;) {
      const [block, at] = [Math.floor(this.position / BLOCK_BYTES), this.position % BLOCK_BYTES];
      if (block === FIRST_HANDED_BLOCK && at === 0 && !this.help) this.callForHelp();
      const rest = target.subarray(this.filled, this.filled + BLOCK_BYTES - at);
      const handed = this.handedBlock(block)?.subarray(at, at + rest.length);
      if (handed) copyShared(rest, handed);
      const count = handed?.length ?? this.readOwn(rest);
      this.filled += count;
      this.position += count;
      if (count < rest.length) break;
    }
    return this.filled;
  }

  close(): void {
    if (this.help) {
      Atomics.store(this.help.control, Control.Closed, 1);
      Atomics.notify(this.help.control, Control.Needed);
    }
    this.own.close();
  }
}

/** Like `unpacked`, with help from another thread if there may be one and the file is large. */
export const unpackedAhead = (file: InputFile, codec: Codec, threads: number): ByteStream =>
  threads > 1 && !file.content && file.size >= 1 << 20 ? new ReadAhead(file, codec) : unpacked(file, codec);
