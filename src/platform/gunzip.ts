/** Inflates gzip members piece by piece. Both methods give bytes that are good until the next, and throw on bad data. */
export interface Gunzip {
  write(piece: Uint8Array): Iterable<Uint8Array>;
  end(): Iterable<Uint8Array>;
  close(): void;
}

/** What lies under one of Node's zlib streams, and has since Node 9. Deno and Bun copy it. */
interface ZlibInternals {
  readonly _handle?: {
    onerror: (message: string) => void;
    writeSync?(
      flush: number,
      from: Uint8Array,
      at: number,
      size: number,
      to: Uint8Array,
      toAt: number,
      room: number,
    ): void;
  };
  /** After a write: the room that is left, and the input that is. */
  readonly _writeState?: Uint32Array;
}

const OUTPUT_BYTES = 1 << 18;

/**
 * The runtime's zlib, if it can be reached. Node has no public way to stream synchronously, and the libraries that add
 * one allocate all of their output, whose collection took a third as long as inflating it.
 */
export function nativeGunzip(): Gunzip | undefined {
  const { constants, createGunzip } = process.getBuiltinModule('node:zlib');
  const stream = createGunzip();
  const { _handle: handle, _writeState: left } = stream as ZlibInternals;
  if (!handle?.writeSync || !left) return void stream.close();
  const output = Buffer.allocUnsafeSlow(OUTPUT_BYTES);
  let problem: string | undefined;
  handle.onerror = (message) => (problem = message);
  function* inflate(piece: Uint8Array, flush: number): Generator<Uint8Array> {
    for (let size = piece.length, room = 0; room === 0; [room, size] = left as Uint32Array) {
      handle?.writeSync?.(flush, piece, piece.length - size, size, output, 0, OUTPUT_BYTES);
      if (problem !== undefined) throw new Error(problem);
      yield output.subarray(0, OUTPUT_BYTES - (left as Uint32Array)[0]);
    }
  }
  return {
    write: (piece) => inflate(piece, constants.Z_NO_FLUSH),
    end: () => inflate(new Uint8Array(0), constants.Z_FINISH),
    close: () => stream.close(),
  };
}
