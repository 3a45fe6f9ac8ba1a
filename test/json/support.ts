import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { openSource } from '../../src/sources/open.js';
import type { ScanRequest, Source } from '../../src/plan/source.js';
import { settingsOf } from '../../src/settings/settings.js';
import { parseDataType } from '../../src/sql/parse.js';
import { structType, type StructType } from '../../src/types/data-type.js';
import { typeName } from '../../src/types/type-names.js';
import type { Chunk } from '../../src/vector/batch.js';
import { valuesOf } from '../../src/vector/read.js';
import { structVector } from '../../src/vector/vector.js';

export const settings = settingsOf({ 'spark.sql.session.timeZone': 'UTC' });

/** A folder with these files, which lasts as long as the test. */
export function folderOf(files: Record<string, string | Uint8Array>): string {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Opens a path or paths, or bytes in memory. */
export function open(input: string | string[] | Uint8Array, schema?: string, options = {}): Source {
  const place = input instanceof Uint8Array ? { paths: [], contents: [input] } : { paths: [input].flat() };
  const fields = schema === undefined ? undefined : (parseDataType(schema) as StructType).fields;
  return openSource({ format: 'json', ...place, options, schema: fields }, settings);
}

export const schemaOf = (source: Source) => typeName(structType(source.fields));
export const everything = (source: Source): ScanRequest => ({ usage: source.fields.map(() => true), filters: [] });

export const rowsIn = (source: Source, chunks: Iterable<Chunk>) =>
  [...chunks].flatMap(({ length, columns }) =>
    valuesOf(structVector(length, columns.slice(0, source.fields.length)), structType(source.fields)),
  );

export const rowsOf = (source: Source, request: Partial<ScanRequest> = {}) =>
  rowsIn(source, source.scan({ ...everything(source), ...request }, settings));

/** The warnings given from now to the end of the test. */
export function watchWarnings(): string[] {
  const warnings: string[] = [];
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation((message) => void warnings.push(String(message)));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
