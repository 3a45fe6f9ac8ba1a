// Statistics of rows in memory, from a few of them.
import { type ColumnStatistics, magnitudeOf, memoized, type Statistics, valuesBetween } from '../../plan/statistics.js';
import { type DataType, type Field, isNested, itemType } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import type { Chunk } from '../../vector/batch.js';
import { flat, take } from '../../vector/gather.js';
import { elementsOf } from '../../vector/nested.js';
import { valuesOf } from '../../vector/read.js';
import { bytesOfChunks } from '../../vector/size.js';
import { type ListVector, selectionOf, type StructVector, type Vector } from '../../vector/vector.js';

const SAMPLE_ROWS = 512;
const MOST_PIECES = 8;
/** Steps of this share of a length spread evenly, and fall in with no period that the data may have. */
const GOLDEN_RATIO = 0.6180339887;

function someOf(vector: Vector, most: number): Vector {
  if (vector.length <= most) return vector;
  const rows = new Set<number>();
  for (let i = 0; i < most; i++) rows.add(Math.floor(((i * GOLDEN_RATIO) % 1) * vector.length));
  return take(vector, selectionOf(Int32Array.from(rows).sort()));
}

function ofValues(values: readonly Value[], type: DataType, total: number): ColumnStatistics {
  const present = values.filter((value) => value !== null);
  const counts = new Map<Value, number>();
  for (const value of present) counts.set(value, (counts.get(value) ?? 0) + 1);
  const magnitudes = [...counts.keys()].flatMap((value) => magnitudeOf(value, type) ?? []);
  const [min, max] = magnitudes.length > 0 ? [Math.min(...magnitudes), Math.max(...magnitudes)] : [];
  const seen = (times: number): number => [...counts.values()].filter((count) => count === times).length;
  // Chao's estimate of the values that the sample has missed.
  const missed = values.length < total ? (seen(1) * (seen(1) - 1)) / (2 * (seen(2) + 1)) : 0;
  const isCounted = values.length >= total || counts.size < present.length;
  const distinct = Math.min(isCounted ? counts.size + missed : total, valuesBetween(min, max, type));
  return { distinct, isCounted, nulls: 1 - present.length / values.length, min, max };
}

/** `total` is the number of values that the vectors stand for. */
function ofVectors(vectors: readonly Vector[], type: DataType, total: number): ColumnStatistics {
  const pieces = vectors.filter(({ length }) => length > 0);
  if (pieces.length === 0 || type.kind === 'void') return {};
  if (!isNested(type)) {
    const values = pieces.flatMap((piece) => valuesOf(someOf(piece, SAMPLE_ROWS / pieces.length), type));
    return ofValues(values, type, total);
  }
  // Choosing rows would copy whatever they hold.
  const plain = pieces.filter(({ kind }) => kind === 'struct' || kind === 'list');
  if (plain.length === 0) return {};
  if (type.kind === 'struct') {
    const fieldOf = (i: number): Vector[] => plain.map((piece) => flat<StructVector>(piece).children[i]);
    return { part: memoized((i) => ofVectors(fieldOf(i), type.fields[i].type, total)) };
  }
  const items = plain.map((piece) => elementsOf(flat<ListVector>(piece)));
  const length = lengthOf(items) / lengthOf(plain);
  return { length, part: memoized(() => ofVectors(items, itemType(type), total * length)) };
}

const lengthOf = (parts: readonly { readonly length: number }[]): number =>
  parts.reduce((sum, { length }) => sum + length, 0);

const sampled = new WeakMap<readonly Chunk[], Statistics>();

export function statisticsOfChunks(chunks: readonly Chunk[], fields: readonly Field[]): Statistics {
  let statistics = sampled.get(chunks);
  if (statistics) return statistics;
  const rows = lengthOf(chunks);
  const filled = chunks.filter(({ length }) => length > 0);
  const count = Math.min(filled.length, MOST_PIECES);
  const some = Array.from(
    { length: count },
    (_, i) => filled[Math.round((i * (filled.length - 1)) / (count - 1 || 1))],
  );
  const column = (i: number): ColumnStatistics =>
    ofVectors(
      some.map(({ columns }) => columns[i]),
      fields[i].type,
      rows,
    );
  const bytesOf = (i: number): number => bytesOfChunks(some, (place) => place === i) / lengthOf(some);
  sampled.set(chunks, (statistics = { rows, column: memoized(column), bytesOf }));
  return statistics;
}
