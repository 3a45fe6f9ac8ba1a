import { type Encoder } from '../../formats/format.js';
import { fileSystem, paths } from '../../platform/platform.js';
import { badOption, textOption } from '../../settings/options.js';
import { type Chunk, sliceChunk } from '../../vector/batch.js';
import { type Encoding, extensionOf, openEncoder } from './encode.js';
import { attempt } from './stage.js';

/** Beyond this many, the file that has waited longest for rows is finished. */
const MOST_OPEN_FILES = 64;

interface Part {
  readonly descriptor: number;
  readonly encoder: Encoder;
  rows: number;
}

/** The part files of one write, by the folder that they lie in. */
export class PartFiles {
  /** Relative to the root. */
  readonly files: string[] = [];
  private readonly open = new Map<string, Part>();
  private readonly id = crypto.randomUUID();
  private readonly mostRows: number;

  constructor(
    private readonly root: string,
    private readonly encoding: Encoding,
  ) {
    const { options, settings } = encoding;
    const most = textOption(options, 'maxRecordsPerFile') ?? settings.all['spark.sql.files.maxRecordsPerFile'] ?? '0';
    if (!/^-?\d+$/.test(most)) throw badOption('maxRecordsPerFile', 'a whole number', most);
    this.mostRows = Number(most) > 0 ? Number(most) : Infinity;
  }

  begin(folder: string): Part {
    const fs = fileSystem();
    if (this.open.size >= MOST_OPEN_FILES) this.finish([...this.open.keys()][0]);
    const name = `part-${String(this.files.length).padStart(5, '0')}-${this.id}-c000${extensionOf(this.encoding)}`;
    fs.mkdirSync(paths().join(this.root, folder), { recursive: true });
    const descriptor = fs.openSync(paths().join(this.root, folder, name), 'wx');
    try {
      const encoder = openEncoder(this.encoding, (bytes) => fs.writeFileSync(descriptor, bytes));
      const part = { descriptor, encoder, rows: 0 };
      this.open.set(folder, part);
      this.files.push(paths().join(folder, name));
      return part;
    } catch (error) {
      fs.closeSync(descriptor);
      throw error;
    }
  }

  write(folder: string, chunk: Chunk): void {
    for (let start = 0; start < chunk.length;) {
      const part = this.open.get(folder) ?? this.begin(folder);
      this.open.delete(folder);
      this.open.set(folder, part);
      const end = Math.min(chunk.length, start + this.mostRows - part.rows);
      part.encoder.write(sliceChunk(chunk, start, end));
      part.rows += end - start;
      start = end;
      if (part.rows === this.mostRows) this.finish(folder);
    }
  }

  private finish(folder: string): void {
    const { descriptor, encoder } = this.open.get(folder) as Part;
    encoder.close();
    fileSystem().fsyncSync(descriptor);
    this.open.delete(folder);
    fileSystem().closeSync(descriptor);
  }

  finishAll(): void {
    for (const folder of this.open.keys()) this.finish(folder);
  }

  /** Closes whatever a failure left open. */
  release(): void {
    for (const { descriptor } of this.open.values()) attempt(() => fileSystem().closeSync(descriptor));
  }
}
