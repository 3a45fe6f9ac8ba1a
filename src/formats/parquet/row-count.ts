import type { OpenFile } from '../../storage/open-file.js';
import { checkRowsOfFile } from '../unpacking.js';
import { tooFewRows } from './column.js';
import type { RowGroup } from './footer.js';
import { faultInPages, PageCursor } from './pages.js';

/** A footer that claims fewer rows is believed, so that a count reads nothing else. */
const MOST_ROWS_ON_TRUST = 1 << 27;

/** Holds the rows of each group against the headers of its smallest chunk's pages. */
function checkAgainstPages(file: OpenFile, groups: readonly RowGroup[]): void {
  for (const { rows, columns } of groups.filter(({ columns }) => columns.length > 0)) {
    const smallest = columns.reduce((a, b) => (b.size < a.size ? b : a));
    let entries = 0;
    const cursor = new PageCursor(file, smallest);
    for (let page; (page = cursor.next());) entries += (page.header.data ?? page.header.dataV2)?.count ?? 0;
    if (entries < rows) throw tooFewRows();
  }
}

/** A query that reads no column would go through as many rows as a damaged footer said. */
export function checkClaimedRows(file: OpenFile, groups: readonly RowGroup[], readsPages: boolean): void {
  const rows = groups.reduce((sum, group) => sum + group.rows, 0);
  try {
    if (!readsPages && rows > Math.max(MOST_ROWS_ON_TRUST, file.size)) checkAgainstPages(file, groups);
  } catch (error) {
    throw faultInPages(file, error);
  }
  checkRowsOfFile(file, rows);
}
