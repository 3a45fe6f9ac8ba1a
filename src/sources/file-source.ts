import type { Progress } from '../plan/progress.js';
import { fieldUsage, passes, type ReadRequest, type ScanRequest, type Source } from '../plan/source.js';
import { type ColumnStatistics, memoized, type Statistics } from '../plan/statistics.js';
import { paths, warn } from '../platform/platform.js';
import { sameName, type Settings } from '../settings/settings.js';
import { type Field, STRING } from '../types/data-type.js';
import { onHeap } from '../vector/allocate.js';
import type { Chunk } from '../vector/batch.js';
import { offsetOfLatestRead } from '../storage/byte-stream.js';
import type { FileScan, MalformedLog } from '../formats/format.js';
import { formatNamed } from '../formats/formats.js';
import { statisticsOfFiles, statisticsOfFolders } from './file-statistics.js';
import { type ListedFile, listFiles } from './listing.js';
import { localPath, uriOf } from './locations.js';
import { warnOfMalformed } from '../formats/malformed.js';
import { type Partitioning, partitioningOf, partitionSettings } from './partitions.js';
import { ignoresCorruptFiles, untilDamage } from '../formats/skipping.js';
import { finished, type Working } from '../plan/working.js';
import { scanSplits, type Split, type SplitColumn } from './split.js';

/** Among many files, a smaller one is not even opened to look for its parts. */
const LEAST_PARTED_BYTES = 1 << 20;

/** Files of one format, with the columns of their `key=value` folders. */
export class FileSource implements Source {
  readonly description: string;
  readonly fields: readonly Field[];
  /** For each column, its place among the partition columns, or -1. */
  private readonly partitionOf: readonly number[];
  /** The share of its bytes that the latest scan has read. It is not known of files in memory. */
  private share?: number;
  /** How often it has been told that its files have changed, and how often when it last listed them. */
  private changes = 0;
  private listedAt = 0;
  private uris?: readonly string[];
  private surveyed?: { readonly listed: readonly ListedFile[]; readonly statistics: Statistics };

  constructor(
    private readonly request: ReadRequest,
    private listed: readonly ListedFile[],
    /** The columns inside the files. They come first. */
    private readonly dataFields: readonly Field[],
    private partitioning: Partitioning,
    private readonly settings: Settings,
  ) {
    const placeIn = (fields: readonly Field[], { name }: Field): number =>
      fields.findIndex((other) => sameName(other.name, name, settings));
    const fields = [...dataFields, ...partitioning.fields.filter((field) => placeIn(dataFields, field) < 0)];
    this.partitionOf = fields.map((field) => placeIn(partitioning.fields, field));
    this.fields = fields.map((field, i) => partitioning.fields[this.partitionOf[i]] ?? field);
    this.description = `${request.format} ${request.paths.join(', ') || 'in memory'}`;
  }

  get files(): readonly string[] {
    return (this.uris ??= this.listed.filter(({ file }) => !file.content).map(({ file }) => uriOf(file)));
  }

  get dropsRowsByColumns(): boolean {
    const { options } = this.request;
    return /^dropmalformed$/i.test(options.mode ?? '') || ignoresCorruptFiles(options, this.settings);
  }

  version = (): number => this.changes;

  refresh(folder?: string): void {
    const isInside = (location: string): boolean =>
      (localPath(location) + paths().sep).startsWith(folder + paths().sep);
    if (this.request.contents || this.listed.some(({ file }) => file.content)) return;
    if (folder === undefined || this.request.paths.some(isInside)) this.changes++;
  }

  /** Lists the files again if they have changed. The columns stay as they are. */
  private catchUp(): void {
    if (this.listedAt === this.changes) return;
    const { request, settings } = this;
    const { fields } = this.partitioning;
    const listing = finished(listFiles(request.paths, request.options, settings));
    const found = partitioningOf(listing, fields, partitionSettings(request.options, settings));
    const places = fields.map((field) => found.fields.indexOf(field));
    this.partitioning = { fields, values: found.values.map((values) => places.map((at) => values[at] ?? null)) };
    [this.listed, this.uris, this.listedAt] = [listing.files, undefined, this.changes];
    listing.warnings.forEach(warn);
  }

  bytes(): number {
    return this.listed.reduce((sum, { file }) => sum + file.size, 0);
  }

  statistics(): Statistics {
    const { listed, partitioning, partitionOf } = this;
    if (this.surveyed?.listed === listed) return this.surveyed.statistics;
    const files = listed.map(({ file }) => file);
    const inFiles = statisticsOfFiles(this.request.format, files, this.dataFields, this.settings);
    const column = (i: number): ColumnStatistics => {
      if (partitionOf[i] < 0) return inFiles.column?.(i) ?? {};
      const values = partitioning.values.map((ofFile) => ofFile[partitionOf[i]]);
      return statisticsOfFolders(values, this.fields[i].type);
    };
    this.surveyed = { listed, statistics: { ...inFiles, column: memoized(column) } };
    return this.surveyed.statistics;
  }

  progress = (rows: number): Progress => ({ rows, share: this.share });

  /** A split for each file whose folders pass the filters. */
  private wholeFiles({ usage, filters, limit, fileColumn }: ScanRequest, settings: Settings): Split[] {
    this.catchUp();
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
    // Where no folder's value is used, every split has this one list, which is then sent to a thread once.
    const shared = fields.map(({ type }, i): SplitColumn => (partitionOf[i] < 0 ? i : { type, value: null }));
    const isOwn = fields.map((_, i) => partitionOf[i] >= 0 && fieldUsage(usage, i) !== false);
    const differs = fileColumn || isOwn.includes(true);
    return this.listed.flatMap(({ file }, index) => {
      const valueOf = (column: number) => this.partitioning.values[index][partitionOf[column]];
      if (!onFolders.every((filter) => passes(valueOf(filter.column), fields[filter.column].type, filter))) return [];
      const columns = differs
        ? shared.map((column, i) => (isOwn[i] ? { type: fields[i].type, value: valueOf(i) } : column))
        : shared;
      if (fileColumn) columns.push({ type: STRING, value: uriOf(file) });
      return [{ format: this.request.format, file, scan, columns }];
    });
  }

  *scan(request: ScanRequest, settings: Settings, memory = onHeap): Generator<Chunk> {
    const log: MalformedLog = { count: 0 };
    let hasFailed = false;
    try {
      const splits = this.wholeFiles(request, settings);
      const bytes = splits.reduce((sum, { file }) => sum + file.size, 0);
      let done = 0;
      const isInMemory = splits.some(({ file }) => file.content);
      for (const chunk of scanSplits(splits, log, memory, ({ file }) => (done += file.size))) {
        this.share = isInMemory ? undefined : Math.min(1, (done + offsetOfLatestRead()) / bytes);
        yield chunk;
      }
    } catch (error) {
      hasFailed = true;
      throw error;
    } finally {
      // A query that stops early is told of what it has met so far.
      if (!hasFailed) this.finish([log]);
    }
  }

  *splits(request: ScanRequest, settings: Settings): Working<readonly Split[]> {
    // Each split would carry a copy of a file that is in memory.
    if (this.listed.some(({ file }) => file.content)) return [];
    const partsOf = formatNamed(this.request.format).parts;
    const { options } = this.request;
    const files = this.wholeFiles(request, settings);
    // Damage ends a file, however many threads read it.
    if (ignoresCorruptFiles(options, settings)) return files;
    const bytes = files.reduce((sum, { file }) => sum + file.size, 1);
    const splits: Split[] = [];
    for (const split of files) {
      const isSmall = files.length > settings.threads && split.file.size < LEAST_PARTED_BYTES;
      const threads = Math.max(1, Math.round((settings.threads * split.file.size) / bytes));
      const parts =
        !isSmall && partsOf && (yield* untilDamage(options, settings, () => partsOf(split.file, split.scan, threads)));
      if (parts) for (const part of parts) splits.push({ ...split, part });
      else splits.push(split);
    }
    return splits;
  }

  finish(reports: readonly unknown[]): void {
    warnOfMalformed(reports as readonly MalformedLog[], this.request.options);
  }
}
