// Thousands of small files. Kernels take their footers and pages, so that JavaScript does little but read each.
import { Aside, Batch, Bundle, Refusal } from '../../kernels/assembly/parquet-read/layout.js';
import { fileSystem } from '../../platform/platform.js';
import { openToRead, readAt } from '../../storage/byte-stream.js';
import type { InputFile } from '../../storage/input-file.js';
import { OpenFile } from '../../storage/open-file.js';
import type { Allocator } from '../../vector/allocate.js';
import type { Chunk } from '../../vector/batch.js';
import { nullVector } from '../../vector/build.js';
import { type StructVector, structVector } from '../../vector/vector.js';
import type { FileBundle, FileScan } from '../format.js';
import { roomOfEach } from './decode.js';
import { footerOf, leafCountOf } from './footer.js';
import { startColumn, vectorOfBatch } from './kernel-vectors.js';
import { DECLINED, PageSpace } from './page-space.js';
import { planOf, readerOf, type ScanPlan, usesStatistics } from './scan-plan.js';

/** A bundle pays no heed to statistics. Up to this size, decoding a file costs less than looking at them. */
const MOST_FILTERED_BYTES = 1 << 16;

/** Files that are read alike. */
interface Model extends Pick<ScanPlan, 'root' | 'places'> {
  readonly leafCount: number;
  /** Files whose notes differ mostly come to the same. */
  readonly key: string;
}

class Bundler {
  private model?: Model;
  private readonly mostBytes: number;

  constructor(
    private readonly space: PageSpace,
    private readonly scan: FileScan,
  ) {
    this.mostBytes = usesStatistics(scan) ? MOST_FILTERED_BYTES : Bundle.fileBytes;
    space.kernels.forgetHeading();
  }

  private load({ path, size, content }: InputFile): void {
    if (size > this.mostBytes) throw DECLINED;
    const target = this.space.bytesAt(Aside.file, size);
    if (content) return target.set(content);
    const descriptor = openToRead(path);
    try {
      if (readAt(path, descriptor, target, 0) < size) throw DECLINED;
    } finally {
      fileSystem().closeSync(descriptor);
    }
  }

  private startBundle(): void {
    const { leafCount = 0, places = [] } = this.model ?? {};
    const table = this.space.words.subarray(Aside.places >> 2).fill(-1, 0, leafCount);
    places.forEach((leaf, place) => (table[leaf] = place));
    this.space.kernels.startBundle(leafCount, places.length);
  }

  /** Of the file that has been loaded. */
  private modelOf({ path, size }: InputFile): Model {
    const footer = footerOf(new OpenFile({ path, size, content: this.space.bytesAt(Aside.file, size) }), false);
    const { root, places } = planOf(footer, path, this.scan);
    const leafCount = leafCountOf(footer.schema);
    if (leafCount > Bundle.chunks) throw DECLINED;
    return { root, places, leafCount, key: JSON.stringify([leafCount, root]) };
  }

  /** The file's rows, or a refusal. */
  private add(file: InputFile, mostRows: number, isFirst: boolean): number {
    const { kernels } = this.space;
    try {
      this.load(file);
      const rows = kernels.addFile(file.size, mostRows);
      if (rows !== Refusal.differs) return rows;
      const model = this.modelOf(file);
      if (model.key !== this.model?.key) {
        if (!isFirst) throw DECLINED;
        this.model = model;
        this.startBundle();
      }
      return kernels.addFile(file.size, mostRows);
    } catch {
      kernels.forgetHeading();
      return Refusal.odd;
    }
  }

  private decode(length: number, path: string): Chunk {
    const { space, scan } = this;
    const { root, places } = this.model as Model;
    if (places.length === 0 || length === 0)
      return { length, columns: scan.fields.map(({ type }) => nullVector(type, length)) };
    const { paths, assemble, convert } = readerOf(root, path, scan);
    const room = Math.min(roomOfEach(paths.length), Batch.usualText);
    const leaves = paths.map((layers, place) => {
      startColumn(space, Aside.column, layers);
      if (!space.kernels.decodePieces(place, room)) throw DECLINED;
      return vectorOfBatch(space, Aside.column, layers, undefined, path);
    });
    return { length, columns: (convert(structVector(length, assemble(leaves, path)), path) as StructVector).children };
  }

  /** The files from `first` on that fill a batch. Whatever is amiss with one is met again when it is read alone. */
  next(files: readonly InputFile[], first: number): FileBundle {
    const lengths: number[] = [];
    const mostRows = Math.min(this.scan.settings.batchSize, Batch.usualEntries);
    let length = 0;
    this.startBundle();
    for (let i = first; i < files.length && length < mostRows; i++) {
      const rows = this.add(files[i], mostRows - length, i === first);
      if (rows < 0) break;
      lengths.push(rows);
      length += rows;
    }
    if (lengths.length === 0) return { count: 1 };
    try {
      return { count: lengths.length, rows: { chunk: this.decode(length, files[first].path), lengths } };
    } catch {
      return { count: lengths.length };
    }
  }
}

export function* readBundles(files: readonly InputFile[], scan: FileScan, memory: Allocator): Generator<FileBundle> {
  const mayHold = scan.limit === undefined && scan.settings.maxUnpackedBytes >= Bundle.plainBytes;
  const space = mayHold ? PageSpace.forBundles(memory) : undefined;
  if (!space) return yield { count: files.length };
  try {
    const bundler = new Bundler(space, scan);
    for (let first = 0, bundle; first < files.length; first += bundle.count)
      yield (bundle = bundler.next(files, first));
  } finally {
    space.close();
  }
}
