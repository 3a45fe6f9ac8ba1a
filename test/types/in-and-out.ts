import { createReadStream } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { type CsvReadOptions, type ReadOptions, SparkSession, StructType, type WriteOptions } from 'flintframe';

const spark = SparkSession.builder.create();
const df = spark.createDataFrame(
  [[]],
  'id int, home struct<city: string>, prices map<string, double>, byId map<int, string>',
);

const [first] = df.toObjects();
export const plain: {
  home: { city: string | null } | null;
  prices: Record<string, number | null> | null;
  byId: Map<number, string | null> | null;
} = first;
// @ts-expect-error A plain object has no methods of a Row.
first.asDict();
export const later: (typeof first)[] = await df.toObjectsAsync({ signal: AbortSignal.abort() });

// Options that were loosely typed still compile, in every place.
declare const loose: { reading: ReadOptions; writing: WriteOptions; text: string; strings: Record<string, string> };
spark.read.csv('a', loose.reading);
spark.read.csv('a', { header: 'true', mode: loose.text, anything: 1, schema: new StructType() });
spark.read.options(loose.strings).option(loose.text, 1).format(loose.text).load('a', loose.text, null, loose.reading);
spark.read.parquet('a', 'b', loose.reading);
df.write
  .mode(loose.text)
  .options(loose.writing)
  .json('a', { compression: loose.text, partitionBy: ['id'] });
df.write.save('a', loose.text, loose.text, loose.writing);

const exact: CsvReadOptions = { header: true };
spark.read.csv('a', exact);
// @ts-expect-error The exact types know each name.
export const mistyped: CsvReadOptions = { heder: true };

declare const request: IncomingMessage;
const { signal } = new AbortController();
for (const source of [
  request,
  createReadStream('a'),
  Readable.toWeb(request),
  fetch('a'),
  new Blob([]),
  df.write.toStream(),
])
  await spark.read.loadAsync(source, { format: 'csv', header: true, signal });
export const id: number | null = (await spark.read.schema('id int').loadAsync('a')).toObjects()[0].id;

async function* visits() {
  yield { page: 'a' };
}
export const page: string = (await spark.createDataFrameAsync(visits(), { signal })).collect()[0].page;
export const n: number | null = (await spark.createDataFrameAsync(df.batches(), 'n int', { signal })).collect()[0].n;

export const bodies = [new Response(df.write.toStream({ format: 'csv', signal })), new Blob([df.write.toBytes()])];
await df.write.saveAsync('a', { mode: 'append', signal });
