declare module 'snappyjs' {
  /** Throws if the block is bad, or stands for more than `maxLength` bytes. */
  export function uncompress(block: Uint8Array, maxLength: number): Uint8Array;
}
