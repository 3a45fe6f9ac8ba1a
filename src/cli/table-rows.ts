// All the linked tables from one pass over the input.
import type { Relationalized, Table } from '../api/nested/relationalize.js';
import { startProgress } from '../display/progress-line.js';
import { LocalBackend } from '../local/backend.js';
import type { Plan } from '../plan/plan.js';
import { inTurns } from '../plan/working.js';
import type { Settings } from '../settings/settings.js';
import type { Encoding } from '../sources/write/encode.js';
import type { Field } from '../types/data-type.js';
import type { Chunk } from '../vector/batch.js';
import { bytesOfChunks } from '../vector/size.js';

/** The records that are held at once. Each table gets a row group of Parquet from them. */
const SLAB_BYTES = 24 << 20;

/** Where one table's rows go. */
export interface TableSink {
  /** Set if it writes a file. Its chunks are then not copied, and are good only until `write` returns. */
  readonly encoding?: Encoding;
  write(chunk: Chunk): void;
  /** Other tables have their turn now. It should let go of its memory. */
  pause?(isLast: boolean): void;
}

/**
 * Holds a slab of records at a time, and runs each table's own plan over that. It runs them here even if the records come
 * from a cluster.
 */
export class TableRows {
  /** The columns of each table. */
  readonly fields: readonly (readonly Field[])[];
  /** How many rows each has had so far. */
  readonly counts: number[];
  readonly tables: readonly Table[];
  private readonly backend = new LocalBackend();
  private readonly plans: readonly Plan[];
  private slab: Chunk[] = [];

  constructor(private readonly linked: Relationalized) {
    const { records, tables } = linked;
    for (const [key, value] of Object.entries(records.backend.settings.all)) this.backend.setSetting(key, value);
    const source = { description: 'records', fields: records.fields, scan: () => this.slab };
    const input: Plan = { kind: 'local', source };
    this.backend.check(input);
    this.tables = tables;
    this.counts = tables.map(() => 0);
    this.plans = tables.map(({ planOver }) => planOver(input));
    this.fields = this.plans.map((plan) => this.backend.schema(plan));
  }

  get settings(): Settings {
    return this.backend.settings;
  }

  /** Lets the event loop turn as it goes. */
  async feed(sinks: readonly TableSink[]): Promise<void> {
    const { backend, plan } = this.linked.records;
    const endProgress = startProgress(backend);
    let bytes = 0;
    try {
      for await (const chunk of backend.chunksAsync(plan)) {
        if (bytes >= SLAB_BYTES) {
          await this.flush(sinks, false);
          bytes = 0;
        }
        this.slab.push(chunk);
        bytes += bytesOfChunks([chunk]);
      }
      await this.flush(sinks, true);
    } finally {
      endProgress();
    }
  }

  private async flush(sinks: readonly TableSink[], isLast: boolean): Promise<void> {
    for (const [i, sink] of sinks.entries()) {
      const { encoding } = sink;
      // No other thread can read the slab, so these are always rows and never encoded pieces.
      const pieces = encoding && { encoding, fields: encoding.fields, partitionBy: [] };
      for await (const chunk of inTurns(this.backend.written(this.plans[i], pieces))) {
        sink.write(chunk);
        this.counts[i] += chunk.length;
      }
      sink.pause?.(isLast);
    }
    this.slab = [];
  }
}
