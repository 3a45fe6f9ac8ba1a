/** Where a line of progress can be drawn. */
interface Terminal {
  write(text: string): void;
  /** Runs `action` ahead of whatever the program prints. It returns a function that takes the request back. */
  beforeOutput(action: () => void): () => void;
}

function beforeWrite(stream: NodeJS.WriteStream, action: () => void): () => void {
  const own = Object.getOwnPropertyDescriptor(stream, 'write');
  const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
  stream.write = (...args: unknown[]) => (action(), write(...args));
  return () => (own ? Object.defineProperty(stream, 'write', own) : Reflect.deleteProperty(stream, 'write'));
}

/** Standard error, if it is a terminal that can erase. A pipe is not, nor is a worker's stream. */
export function terminal(): Terminal | undefined {
  const { stdout, stderr, env } = process;
  if (!stderr.isTTY || env.TERM === 'dumb') return undefined;
  return {
    write: (text) => void stderr.write(text),
    beforeOutput(action) {
      const undoers = [stdout, stderr].map((stream) => beforeWrite(stream, action));
      return () => undoers.forEach((undo) => undo());
    },
  };
}
