import { spellOutControls } from '../errors/controls.js';
import { sessionZone, type Settings } from '../settings/settings.js';
import type { Field } from '../types/data-type.js';
import { escapeControls } from '../types/type-tree.js';
import { textWriter } from '../values/value-text.js';
import { type Chunk, sliceChunk } from '../vector/batch.js';
import { readableValuesOf } from '../vector/read.js';

export interface TableOptions {
  /** The most rows to show. */
  readonly rows: number;
  /** The longest text in a cell. Zero keeps whole cells, and aligns them to the left. */
  readonly truncate: number;
  readonly vertical: boolean;
  /** Spells out the control characters that Spark leaves in. */
  readonly isForTerminal?: boolean;
}

export interface Cells {
  readonly names: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** Whether rows were left out. */
  readonly hasMore: boolean;
}

const NARROWEST = 3;
/** The characters that Spark counts as two columns of a terminal. */
const WIDE =
  /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE10-\uFE19\uFE30-\uFE6F\uFF00-\uFF60\uFFE0-\uFFE6]/g;

const widthOf = (text: string): number => text.length + (text.match(WIDE)?.length ?? 0);
const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), NARROWEST);
const alignLeft = (text: string, width: number): string => text + ' '.repeat(width - widthOf(text));
const alignRight = (text: string, width: number): string => ' '.repeat(width - widthOf(text)) + text;

function shorten(text: string, limit: number): string {
  if (limit <= 0 || text.length <= limit) return text;
  const dots = limit > 3 ? '...' : '';
  // Java prints half of a surrogate pair as a question mark.
  return text.slice(0, limit - dots.length).replace(/[\uD800-\uDBFF]$/, '?') + dots;
}

/** The text of each cell. To tell whether there are more rows, `chunks` must hold one more than is shown. */
export function cellsOf(
  fields: readonly Field[],
  chunks: Iterable<Chunk>,
  options: Pick<TableOptions, 'rows' | 'truncate'>,
  settings: Settings,
): Cells {
  const writers = fields.map(({ type }) => textWriter(type, () => sessionZone(settings), 'show'));
  const rows: string[][] = [];
  let hasMore = false;
  for (const chunk of chunks) {
    const shown = Math.min(chunk.length, Math.max(options.rows, 0) - rows.length);
    const columns = sliceChunk(chunk, 0, shown).columns.map((vector, i) =>
      readableValuesOf(vector, fields[i].type).map((value) =>
        value === null ? 'NULL' : escapeControls(writers[i](value)),
      ),
    );
    for (let row = 0; row < shown; row++) rows.push(columns.map((texts) => shorten(texts[row], options.truncate)));
    hasMore = shown < chunk.length;
    if (hasMore) break;
  }
  return { names: fields.map(({ name }) => escapeControls(name)), rows, hasMore };
}

const spelledOut = ({ names, rows, hasMore }: Cells): Cells => ({
  names: names.map(spellOutControls),
  rows: rows.map((row) => row.map(spellOutControls)),
  hasMore,
});

function grid({ names, rows }: Cells, align: typeof alignLeft): string {
  const widths = names.map((name, i) => widest([name, ...rows.map((row) => row[i])]));
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+\n`;
  const line = (row: readonly string[]): string => `|${row.map((text, i) => align(text, widths[i])).join('|')}|\n`;
  return rule + line(names) + rule + rows.map(line).join('') + rule;
}

function records({ names, rows }: Cells): string {
  const [nameWidth, valueWidth] = [widest(names), widest(rows.flat())];
  const record = (row: readonly string[], number: number): string => {
    const lines = row.map((text, i) => ` ${alignLeft(names[i], nameWidth)} | ${alignLeft(text, valueWidth)} `);
    return `${`-RECORD ${number}`.padEnd(nameWidth + valueWidth + 5, '-')}\n${lines.join('\n')}\n`;
  };
  return rows.map(record).join('');
}

/** Spark's `showString`. `show` prints this and then one line break. */
export function tableText(
  fields: readonly Field[],
  chunks: Iterable<Chunk>,
  options: TableOptions,
  settings: Settings,
): string {
  const exact = cellsOf(fields, chunks, options, settings);
  const cells = options.isForTerminal ? spelledOut(exact) : exact;
  const count = cells.rows.length;
  if (options.vertical && count === 0) return '(0 rows)';
  const body = options.vertical ? records(cells) : grid(cells, options.truncate > 0 ? alignRight : alignLeft);
  return cells.hasMore ? `${body}only showing top ${count} ${count === 1 ? 'row' : 'rows'}` : body;
}
