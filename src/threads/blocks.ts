// Shared memory that is used again. V8 does not count such memory when it decides to collect, so blocks that were merely
// dropped would pile up. Fresh pages are also dear.

interface Block {
  /** Weak, so that a process which has stopped running queries gives its blocks back. */
  readonly memory: WeakRef<SharedArrayBuffer>;
  readonly size: number;
  /** The block is in use while the first word of this is not zero. Any thread may clear it. */
  users: Int32Array;
}

const SIZE_STEP = 1 << 18;

/** This thread's blocks. */
let blocks: Block[] = [];

/** A block of `size` bytes or more, which holds anything. It is lent until `users[0]` is zero. */
export function borrowBlock(size: number, users: Int32Array): SharedArrayBuffer {
  for (const block of blocks) {
    const fits = block.size >= size && block.size <= 2 * size + SIZE_STEP;
    const memory = fits && Atomics.load(block.users, 0) === 0 && block.memory.deref();
    if (!memory) continue;
    block.users = users;
    return memory;
  }
  const memory = new SharedArrayBuffer(Math.ceil(size / SIZE_STEP) * SIZE_STEP);
  blocks = blocks.filter((block) => block.memory.deref());
  blocks.push({ memory: new WeakRef(memory), size: memory.byteLength, users });
  return memory;
}
