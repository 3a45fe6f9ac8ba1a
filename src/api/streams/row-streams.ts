import { chunksFromArrow, isArrowData } from '../../arrow/import.js';
import { argumentError, runtimeError } from '../../errors/errors.js';
import type { Backend } from '../../plan/backend.js';
import type { Source } from '../../plan/source.js';
import { finishedInTurns, instantly, type Working } from '../../plan/working.js';
import { describe } from '../../rows/describe.js';
import { isPlainObject } from '../../rows/row.js';
import { type GivenSchema, RowIntake, type Table } from '../../rows/values-in.js';
import { asNullable, type Field, sameType, structType } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { bytesOfChunks } from '../../vector/size.js';
import { ChunkSpool } from './chunk-spool.js';
import { type Flowing, forEachItem, isStream } from './items.js';

/** Rows become columns a slab at a time. A small one comes first, to show how large the rows are. */
const [FIRST_SLAB_ROWS, MOST_SLAB_ROWS, SLAB_BYTES] = [32, 8192, 1 << 19];

/** Takes the items of a stream, all of one kind. */
interface Collector {
  add(item: unknown): void;
  finish(): Working<Source>;
}

const mixed = (): Error => argumentError('NOT_EXPECTED_TYPE', 'A stream gives either rows or Arrow batches, not both.');

class RowCollector implements Collector {
  readonly #intake: RowIntake;
  #rows: unknown[] = [];
  #slabRows = FIRST_SLAB_ROWS;
  /** For each chunk, the columns as they were inferred up to its last row. */
  readonly #fieldsOf: (readonly Field[])[] = [];

  constructor(
    private readonly spool: ChunkSpool,
    schema: GivenSchema,
    { settings }: Backend,
  ) {
    this.#intake = new RowIntake(schema, settings);
  }

  add(row: unknown): void {
    if (isArrowData(row)) throw mixed();
    // A cursor may fill one object again and again.
    const own = Array.isArray(row) ? [...row] : isPlainObject(row) ? { ...row } : row;
    if (this.#rows.push(own) >= this.#slabRows) this.#flush();
  }

  #flush(): void {
    const { fields, chunks } = this.#intake.take(this.#rows);
    const before = this.#fieldsOf.at(-1);
    const shared = before && sameType(structType(before), structType(fields)) ? before : fields;
    for (const chunk of chunks) {
      this.spool.add(chunk);
      this.#fieldsOf.push(shared);
    }
    const fitting = Math.ceil((SLAB_BYTES * this.#rows.length) / (bytesOfChunks(chunks) + 1));
    [this.#rows, this.#slabRows] = [[], Math.min(fitting, 4 * this.#slabRows, MOST_SLAB_ROWS)];
  }

  /** Later rows may have widened a column, or added fields to it. */
  *finish(): Working<Source> {
    this.#flush();
    const { fields } = this.#intake;
    for (const [chunk, earlier] of this.#fieldsOf.entries()) {
      for (const [column, { type }] of earlier.entries()) {
        if (sameType(type, fields[column].type)) continue;
        yield this.spool.replace(chunk, column, this.#intake.widened(this.spool.read(chunk, column), type, column));
      }
    }
    const { order, named } = this.#intake.arrangement();
    return this.spool.sourceOf(named, order);
  }
}

class BatchCollector implements Collector {
  #fields?: readonly Field[];

  constructor(private readonly spool: ChunkSpool) {}

  add(batch: unknown): void {
    if (!isArrowData(batch)) throw mixed();
    const { fields, chunks }: Table = chunksFromArrow(batch);
    const [first, own] = [structType((this.#fields ??= fields)), structType(fields)];
    if (typeName(first) !== typeName(own))
      throw runtimeError('ARROW_TYPE_MISMATCH', `A batch of ${typeName(own)} follows batches of ${typeName(first)}.`);
    if (JSON.stringify(first) !== JSON.stringify(own)) this.#fields = asNullable(first).fields;
    for (const chunk of chunks) this.spool.add(chunk);
  }

  finish(): Working<Source> {
    return instantly(this.spool.sourceOf(this.#fields ?? []));
  }
}

/** The rows or the Arrow batches of a stream, in bounded memory. Only rows take their columns from `schema`. */
export async function sourceOfStream(
  data: Flowing<unknown>,
  schema: GivenSchema,
  backend: Backend,
  signal?: AbortSignal,
): Promise<{ readonly source: Source; readonly isArrow: boolean }> {
  if (typeof data !== 'object' || data === null || !(isStream(data) || Symbol.iterator in data))
    throw argumentError(
      'NOT_EXPECTED_TYPE',
      `The data must be a stream of rows or of Arrow batches, not ${describe(data)}.`,
    );
  const spool = new ChunkSpool(backend);
  const ofRows = new RowCollector(spool, schema, backend);
  let collector: Collector | undefined;
  try {
    await forEachItem(
      data,
      (item) => (collector ??= isArrowData(item) ? new BatchCollector(spool) : ofRows).add(item),
      signal,
    );
    return { source: await finishedInTurns((collector ??= ofRows).finish(), signal), isArrow: collector !== ofRows };
  } catch (error) {
    spool.discard();
    throw error;
  }
}
