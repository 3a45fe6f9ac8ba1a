import { analysisError } from '../errors/errors.js';
import type { Progress } from '../plan/progress.js';
import { fieldUsage, type ReadRequest, type ScanRequest, type Source } from '../plan/source.js';
import { sameName, type Settings } from '../settings/settings.js';
import { asNullable, containsType, type Field, STRING, structType } from '../types/data-type.js';
import type { Chunk } from '../vector/batch.js';
import { offsetOfLatestRead } from './byte-stream.js';
import type { FileScan, MalformedLog } from './format.js';
import { formatNamed } from './formats.js';
import { type ListedFile, listFiles } from './listing.js';
import { uriOf } from './locations.js';
import { warnOfMalformed } from './malformed.js';
import { type Partitioning, partitioningOf, passes } from './partitions.js';
import { scanSplit, type Split, type SplitColumn } from './split.js';

/** Files of one format, with the columns of their `key=value` folders. */
class FileSource implements Source {
  readonly description: string;
  readonly fields: readonly Field[];
  readonly files: readonly string[];
  /** For each column, its place among the partition columns, or -1. */
  private readonly partitionOf: readonly number[];
  /** The share of its bytes that the latest scan has read. It is not known of files in memory. */
  private share?: number;

  constructor(
    private readonly request: ReadRequest,
    private readonly listed: readonly ListedFile[],
    /** The columns inside the files. They come first. */
    private readonly dataFields: readonly Field[],
    private readonly partitioning: Partitioning,
    settings: Settings,
  ) {
    const placeIn = (fields: readonly Field[], { name }: Field): number =>
      fields.findIndex((other) => sameName(other.name, name, settings));
    const fields = [...dataFields, ...partitioning.fields.filter((field) => placeIn(dataFields, field) < 0)];
    this.partitionOf = fields.map((field) => placeIn(partitioning.fields, field));
    this.fields = fields.map((field, i) => partitioning.fields[this.partitionOf[i]] ?? field);
    this.files = listed.filter(({ file }) => !file.content).map(({ file }) => uriOf(file));
    this.description = `${request.format} ${request.paths.join(', ') || 'in memory'}`;
  }

  bytes(): number {
    return this.listed.reduce((sum, { file }) => sum + file.size, 0);
  }

  progress = (rows: number): Progress => ({ rows, share: this.share });

  /** A split for each file whose folders pass the filters. */
  private wholeFiles({ usage, filters, limit, fileColumn }: ScanRequest, settings: Settings): Split[] {
    const { dataFields, fields, partitionOf } = this;
    const scan: FileScan = {
      fields: dataFields,
      usage: dataFields.map((_, i) => partitionOf[i] < 0 && fieldUsage(usage, i)),
      filters: filters.filter(({ column }) => partitionOf[column] < 0),
      limit,
      options: this.request.options,
      settings,
    };
    const onFolders = filters.filter(({ column }) => partitionOf[column] >= 0);
    return this.listed.flatMap(({ file }, index) => {
      const valueOf = (column: number) => this.partitioning.values[index][partitionOf[column]];
      if (!onFolders.every((filter) => passes(valueOf(filter.column), fields[filter.column].type, filter))) return [];
      const columns = fields.map(({ type }, i): SplitColumn => (partitionOf[i] < 0 ? i : { type, value: valueOf(i) }));
      if (fileColumn) columns.push({ type: STRING, value: uriOf(file) });
      return [{ format: this.request.format, file, scan, columns }];
    });
  }

  *scan(request: ScanRequest, settings: Settings): Generator<Chunk> {
    const log: MalformedLog = { count: 0 };
    let hasFailed = false;
    try {
      const splits = this.wholeFiles(request, settings);
      const bytes = splits.reduce((sum, { file }) => sum + file.size, 0);
      let done = 0;
      for (const split of splits) {
        for (const chunk of scanSplit(split, log)) {
          this.share = split.file.content ? undefined : (done + offsetOfLatestRead()) / bytes;
          yield chunk;
        }
        done += split.file.size;
      }
    } catch (error) {
      hasFailed = true;
      throw error;
    } finally {
      // A query that stops early is told of what it has met so far.
      if (!hasFailed) this.finish([log]);
    }
  }

  splits(request: ScanRequest, settings: Settings): readonly Split[] {
    // Each split would carry a copy of a file that is in memory.
    if (this.listed.some(({ file }) => file.content)) return [];
    const format = formatNamed(this.request.format);
    return this.wholeFiles(request, settings).flatMap(
      (split) => format.parts?.(split.file, split.scan)?.map((part) => ({ ...split, part })) ?? [split],
    );
  }

  finish(reports: readonly unknown[]): void {
    warnOfMalformed(reports as readonly MalformedLog[], this.request.options);
  }
}

function checkNamesDiffer(fields: readonly Field[], settings: Settings): void {
  containsType(structType(fields), (type) => {
    const seen = new Map<string, string>();
    for (const { name } of type.kind === 'struct' ? type.fields : []) {
      const key = settings.caseSensitive ? name : name.toLowerCase();
      const advice = seen.get(key) === name ? '' : ' Set spark.sql.caseSensitive to true to keep both.';
      if (seen.has(key)) {
        throw analysisError('COLUMN_ALREADY_EXISTS', `\`${seen.get(key)}\` and \`${name}\` have one name.${advice}`);
      }
      seen.set(key, name);
    }
    return false;
  });
}

function filesOf({ paths, contents, options }: ReadRequest, settings: Settings): ListedFile[] {
  if (!contents) return listFiles(paths, options, settings);
  return contents.map((content, i) => {
    const path = contents.length > 1 ? `input ${i + 1} in memory` : 'the input in memory';
    return { file: { path, size: content.length, content }, folders: [] };
  });
}

/** Lists the files and settles their schema, reading them only if it must be inferred. */
export function openSource(request: ReadRequest, settings: Settings): Source {
  const { options, paths } = request;
  const format = formatNamed(request.format);
  const listed = filesOf(request, settings);
  const given = request.schema && asNullable(structType(request.schema)).fields;
  if (!given && listed.length === 0) {
    const problem = `There are no files in ${paths.join(', ') || 'the list of paths'}.`;
    throw analysisError('UNABLE_TO_INFER_SCHEMA', `${problem} Set recursiveFileLookup to look in subfolders.`);
  }
  const partitioning = partitioningOf(listed, given ?? [], settings);
  const files = listed.map(({ file }) => file);
  const dataFields =
    given?.filter((field) => !partitioning.fields.includes(field)) ??
    asNullable(structType(format.inferSchema(files, options, settings))).fields;
  if (!format.allowsRepeatedNames) checkNamesDiffer(dataFields, settings);
  format.check?.(dataFields, options, settings);
  return new FileSource(request, listed, dataFields, partitioning, settings);
}
