import { readSpilled, type SpilledVector, SpillWriter } from '../../engine/memory/spilled-vector.js';
import type { Backend } from '../../plan/backend.js';
import { memorySource } from '../../plan/memory-source.js';
import type { Source, Usage } from '../../plan/source.js';
import type { Field } from '../../types/data-type.js';
import { type Allocator, onHeap } from '../../vector/allocate.js';
import type { Chunk } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { bytesOf } from '../../vector/size.js';
import type { Vector } from '../../vector/vector.js';
import { HeldFile, roomInMemory } from './held-file.js';

type HeldColumn = { readonly vector: Vector } | { readonly spilled: SpilledVector };

/** The chunks that a stream has given. The first stay in memory, and the rest go to a file. */
export class ChunkSpool {
  readonly #chunks: { readonly length: number; readonly columns: HeldColumn[] }[] = [];
  #file?: HeldFile;
  #fileSize = 0;
  #bytes = 0;

  constructor(private readonly backend: Backend) {}

  add({ length, columns }: Chunk): void {
    this.#chunks.push({ length, columns: this.#hold(columns) });
  }

  #hold(vectors: readonly Vector[]): HeldColumn[] {
    this.#bytes += vectors.reduce((sum, vector) => sum + bytesOf(vector), 0);
    if (this.#bytes < roomInMemory(this.backend)) return vectors.map((vector) => ({ vector }));
    return (this.#file ??= new HeldFile(this.backend)).opened('a', (descriptor) => {
      const writer = new SpillWriter(descriptor, this.#fileSize);
      const columns = vectors.map((vector) => ({ spilled: writer.write(vector) }));
      this.#fileSize = writer.size;
      return columns;
    });
  }

  /** One column of a chunk. */
  read(chunk: number, column: number, memory: Allocator = onHeap): Vector {
    const { length, columns } = this.#chunks[chunk];
    const held = columns[column];
    if ('vector' in held) return held.vector;
    return (this.#file as HeldFile).opened('r', (descriptor) =>
      readSpilled(descriptor, held.spilled, 0, length, memory),
    );
  }

  replace(chunk: number, column: number, vector: Vector): void {
    [this.#chunks[chunk].columns[column]] = this.#hold([vector]);
  }

  discard(): void {
    this.#file?.remove();
  }

  /** The columns `order`, as `fields`. One that a chunk lacks is null there. */
  sourceOf(fields: readonly Field[], order: readonly number[] = [...fields.keys()]): Source {
    const chunks = this.#chunks;
    const read = this.read.bind(this);
    function* scan(usage?: readonly Usage[], memory?: Allocator): Generator<Chunk> {
      for (const [index, { length, columns }] of chunks.entries()) {
        const vectorOf = (column: number, i: number): Vector =>
          usage?.[i] !== false && column < columns.length
            ? read(index, column, memory)
            : nullVector(fields[i].type, length);
        yield { length, columns: order.map(vectorOf) };
      }
    }
    if (!this.#file) return memorySource('memory', fields, [...scan()]);
    const rows = chunks.reduce((sum, { length }) => sum + length, 0);
    return {
      description: 'stream',
      fields,
      bytes: () => this.#bytes,
      statistics: () => ({ rows }),
      progress: (done) => ({ rows: done, share: done / rows }),
      scan: ({ usage }, _, memory) => scan(usage, memory),
    };
  }
}
