// The tree that records are read against. Nodes are never freed, only dropped all together.
import { Kind, Region } from './layout.js';

/** What columns, shapes and keys begin with. */
@unmanaged
export class Node {
  /** The key that came next last time: after this key, or first in this node's objects. */
  next: i32;
  kind: Kind;
}

let free = 0;

export function dropNodes(): void {
  free = Region.nodes;
}

/** Zeroed memory, or zero if there is no room. */
export function newNode(size: i32): i32 {
  const node = free;
  size = (size + 15) & -16;
  if (size > Region.buffers - 64 - node) return 0;
  memory.fill(node, 0, size);
  free += size;
  return node;
}
