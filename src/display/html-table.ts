import { sessionZone, type Settings } from '../settings/settings.js';
import { type DataType, type Field, isNested, isNumeric, type MapType } from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import { escapeControls } from '../types/type-tree.js';
import { textWriter } from '../values/value-text.js';
import type { Value } from '../values/value.js';
import { type Chunk, sliceChunk } from '../vector/batch.js';
import { readableValuesOf } from '../vector/read.js';
import { escapeHtml } from './html.js';
import { tableText } from './table.js';

export const MOST_COLUMNS = 50;
const MOST_ITEMS = 50;
/** The characters of a name, a type, or a value while it is folded. */
const SHORT_TEXT = 48;
const LONG_TEXT = 2000;
/** About the most characters that the unfolded values of a table come to. Its cells share them evenly. */
const TABLE_ROOM = 1_000_000;
/** About what the tags around an item take. */
const ITEM_ROOM = 60;

/** Colours are inherited or see-through, so they suit any theme. */
const STYLE = `
.flintframe{overflow-x:auto}
.flintframe table{border-collapse:collapse;table-layout:auto;margin:0;color:inherit;font-size:13px}
.flintframe table :is(th,td){padding:3px 10px;text-align:left;vertical-align:top;white-space:pre;max-width:none;border-bottom:1px solid #8884}
.flintframe table .number{text-align:right;font-variant-numeric:tabular-nums}
.flintframe :is(small,i,dt){opacity:.65;font-weight:normal}
.flintframe summary{display:list-item;cursor:pointer}
.flintframe details>div{white-space:pre-wrap;overflow-wrap:anywhere;max-width:60ch}
.flintframe details dl{display:grid;grid-template-columns:max-content auto;gap:0 8px;margin:2px 0 2px 4px;padding-left:10px;border-left:1px solid #8886}
.flintframe details :is(dt,dd){float:none;width:auto;margin:0;padding:0}`;

/** What is not data is in italics, which last even where a notebook strips styles. */
const NULL = '<i>NULL</i>';
const more = (count: number, noun = ''): string => `<i>… ${count} more${noun}</i>`;

const startOf = (text: string, limit: number): string => text.slice(0, limit).replace(/[\uD800-\uDBFF]$/, '');
const cut = (text: string, limit: number): string => (text.length <= limit ? text : `${startOf(text, limit)}…`);
const shortHtml = (text: string, limit = SHORT_TEXT): string => escapeHtml(escapeControls(cut(text, limit)));
const folded = (summary: string, body: string): string => `<details><summary>${summary}</summary>${body}</details>`;

interface Typed {
  readonly type: DataType;
  readonly value: Value;
}

/** An element with its position, a map's value with its key, or a field with its name. */
interface Item extends Typed {
  readonly label: string;
}

/** Writes one cell, until its room is used up. */
class CellWriter {
  constructor(
    private readonly settings: Settings,
    private room: number,
  ) {}

  private text({ type, value }: Typed): string {
    return textWriter(type, () => sessionZone(this.settings), 'show')(value);
  }

  private items({ type, value }: Typed): Item[] {
    return (value as Value[]).slice(0, MOST_ITEMS).map((item, i): Item => {
      if (type.kind === 'struct') return { label: type.fields[i].name, type: type.fields[i].type, value: item };
      if (type.kind === 'array') return { label: String(i), type: type.element, value: item };
      const [{ key, value: valueType }, entry] = [type as MapType, item as Value[]];
      return { label: this.text({ type: key, value: entry[0] }), type: valueType, value: entry[1] };
    });
  }

  /** The pieces of the text that `show` would print, with null for a null. */
  private *pieces(given: Typed): Generator<string | null> {
    const { type, value } = given;
    if (value === null || !isNested(type)) return yield value === null ? null : this.text(given);
    yield type.kind === 'array' ? '[' : '{';
    for (const [i, item] of this.items(given).entries()) {
      yield `${i > 0 ? ', ' : ''}${type.kind === 'map' ? `${item.label} -> ` : ''}`;
      yield* this.pieces(item);
    }
    yield type.kind === 'array' ? ']' : '}';
  }

  private preview(given: Typed): string {
    let [html, left] = ['', SHORT_TEXT];
    for (const piece of this.pieces(given)) {
      html += piece === null ? NULL : shortHtml(piece, left);
      left -= (piece ?? 'NULL').length;
      if (left < 0) return piece === null ? `${html}…` : html;
    }
    return html;
  }

  private spend(html: string): string {
    this.room -= html.length;
    return html;
  }

  private atom(given: Typed): string {
    const text = this.text(given);
    if (text.length <= SHORT_TEXT) return this.spend(shortHtml(text));
    const shown = startOf(text, Math.max(SHORT_TEXT, Math.min(LONG_TEXT, this.room)));
    const rest = text.length > shown.length ? more(text.length - shown.length, ' characters') : '';
    return this.spend(folded(shortHtml(text), `<div>${escapeHtml(shown)}${rest}</div>`));
  }

  html(given: Typed): string {
    if (given.value === null) return NULL;
    if (!isNested(given.type)) return this.atom(given);
    const [{ length }, summary] = [given.value as Value[], this.spend(this.preview(given))];
    if (length === 0) return summary;
    const lines: string[] = [];
    for (const item of this.items(given)) {
      if ((this.room -= ITEM_ROOM) < 0) break;
      lines.push(`<dt>${this.spend(shortHtml(item.label))}</dt><dd>${this.html(item)}</dd>`);
    }
    return folded(summary, `<dl>${lines.join('')}</dl>${lines.length < length ? more(length - lines.length) : ''}`);
  }
}

const alignment = (type: DataType): string => (isNumeric(type) ? ' class="number"' : '');

function heading({ name, type }: Field): string {
  const title = escapeHtml(cut(`${name}: ${typeName(type)}`, LONG_TEXT));
  return `<th${alignment(type)} title="${title}">${shortHtml(name)}<br><small>${shortHtml(typeName(type), SHORT_TEXT / 2)}</small></th>`;
}

function bodyRows(fields: readonly Field[], chunks: readonly Chunk[], count: number, settings: Settings): string[] {
  const room = TABLE_ROOM / (count * fields.length);
  const rows: string[] = [];
  for (const chunk of chunks) {
    const { length, columns } = sliceChunk(chunk, 0, Math.min(chunk.length, count - rows.length));
    const cells = fields.map(({ type }, i) =>
      readableValuesOf(columns[i], type).map(
        (value) => `<td${alignment(type)}>${new CellWriter(settings, room).html({ type, value })}</td>`,
      ),
    );
    for (let row = 0; row < length; row++) rows.push(`<tr>${cells.map((column) => column[row]).join('')}</tr>`);
  }
  return rows;
}

/** The first rows for a notebook, by MIME type. To tell whether there are more, `given` must hold one more than `most`. */
export function notebookTable(
  allFields: readonly Field[],
  given: readonly Chunk[],
  most: number,
  settings: Settings,
): Record<string, string> {
  const fields = allFields.slice(0, MOST_COLUMNS);
  const chunks = given.map(({ length, columns }) => ({ length, columns: columns.slice(0, MOST_COLUMNS) }));
  const held = chunks.reduce((sum, { length }) => sum + length, 0);
  const count = Math.min(held, most);
  const rowNote = `${held > most ? 'only showing top ' : ''}${count} ${count === 1 ? 'row' : 'rows'}`;
  const columnNotes =
    allFields.length > fields.length ? [`only showing ${fields.length} of ${allFields.length} columns`] : [];
  const text = tableText(fields, chunks, { rows: most, truncate: 20, vertical: false }, settings);
  return {
    // MathJax would otherwise typeset whatever stands between dollar signs.
    'text/html': [
      `<div class="flintframe tex2jax_ignore mathjax_ignore"><style>${STYLE}</style>`,
      `<table><thead><tr>${fields.map(heading).join('')}</tr></thead>`,
      `<tbody>${bodyRows(fields, chunks, count, settings).join('\n')}</tbody></table>`,
      `<small>${[rowNote, ...columnNotes].join('; ')}</small></div>`,
    ].join('\n'),
    'text/plain': [text.trimEnd(), ...columnNotes].join('\n'),
  };
}
