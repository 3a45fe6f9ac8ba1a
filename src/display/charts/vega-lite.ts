// Vega-Lite reads dots and brackets in a field's name as a path. So the fields of a chart's data have fixed names, and
// the names of columns appear only as titles and values.
import { sessionZone, type Settings } from '../../settings/settings.js';
import { type DataType, type Field, isDatetime, isNumeric } from '../../types/data-type.js';
import { escapeControls } from '../../types/type-tree.js';
import { microsOf } from '../../values/calendar.js';
import { toLocal } from '../../values/time-zone.js';
import { textWriter } from '../../values/value-text.js';
import type { Value } from '../../values/value.js';

export type Spec = Record<string, unknown>;

interface ChartColumn extends Field {
  readonly values: readonly Value[];
}

export interface Captions {
  readonly title?: string;
  /** Tells what was left out. */
  readonly note?: string;
}

export interface Histogram {
  /** One more than there are bins. */
  readonly edges: readonly number[];
  readonly series: readonly { readonly name: string; readonly counts: readonly number[] }[];
}

type Measure = 'quantitative' | 'temporal' | 'nominal';

const MARKS = { bar: { type: 'bar' }, line: { type: 'line' }, scatter: { type: 'point', filled: true } };
/** A line of fewer points has a dot at each, so that a lone one can be seen. */
const MOST_DOTS = 50;
/** With more bins, the gaps would leave nothing of the bars. */
const MOST_SPACED_BINS = 100;
const LATEST_DATE = 8.64e15;

export type RowChartKind = keyof typeof MARKS;

const measureOf = (type: DataType): Measure =>
  isNumeric(type) ? 'quantitative' : isDatetime(type) ? 'temporal' : 'nominal';

/** Vega stumbles on a title or a category such as `constructor`. */
const harmless = (text: string): string => (text in Object.prototype ? `${text} ` : text);

/** Vega-Lite pastes the titles of fields into its expressions, and escapes only their quotes. */
const titleOf = (name: string): string =>
  harmless(
    escapeControls(name)
      .replaceAll('\\', '\u29F5')
      .replace(/[\u2028\u2029]/g, ' '),
  );

function textsOf({ type, values }: ChartColumn, settings: Settings): (string | null)[] {
  const write = textWriter(type, () => sessionZone(settings), 'show');
  return values.map((value) => (value === null ? null : write(value)));
}

/** Times are the session's wall clock, drawn as if in UTC, so that the reader's own zone shifts nothing. */
function millisecondsOf(value: Value, { kind }: DataType, settings: Settings): number | null {
  const micros = kind === 'date' ? microsOf(value as number) : (value as bigint);
  const milliseconds = Number(kind === 'timestamp' ? toLocal(micros, sessionZone(settings)) : micros) / 1000;
  return Math.abs(milliseconds) <= LATEST_DATE ? milliseconds : null;
}

/** Where each value is drawn, and its exact text. What JSON cannot hold, such as NaN, is drawn nowhere. */
function pointsOf(column: ChartColumn, measure: Measure, settings: Settings): { at: unknown; text: string }[] {
  return textsOf(column, settings).map((text, i) => {
    if (text === null || measure === 'nominal') return { at: text && harmless(text), text: text ?? 'NULL' };
    if (measure === 'temporal') return { at: millisecondsOf(column.values[i], column.type, settings), text };
    return { at: Number.isFinite(Number(text)) ? Number(text) : null, text };
  });
}

function axisOf(field: string, { name, type }: Field, measure: Measure, settings: Settings): Spec {
  const title = titleOf(type.kind === 'timestamp' ? `${name} (${sessionZone(settings)})` : name);
  const layouts = {
    quantitative: { scale: { zero: false } },
    temporal: { scale: { type: 'utc' } },
    nominal: { sort: null, axis: { labelOverlap: true, ...(field === 'x' && { labelAngle: -45 }) } },
  };
  return { field, type: measure, title, ...layouts[measure] };
}

const SERIES = { field: 'series', type: 'nominal', sort: null };
const COLOR = { color: { ...SERIES, title: null } };

function specOf({ title, note }: Captions, values: readonly object[], mark: Spec, encoding: Spec): Spec {
  const heading =
    title === undefined
      ? { text: note, fontWeight: 'normal' }
      : { text: harmless(title), ...(note && { subtitle: note }) };
  return {
    $schema: 'https://vega.github.io/schema/vega-lite/v5.json',
    ...(heading.text && { title: heading }),
    width: 560,
    height: 320,
    data: { values },
    mark,
    encoding,
  };
}

/** A mark for each row and each of `ys`. Several of those are all numeric, and get a colour each. */
export function rowChartSpec(
  kind: RowChartKind,
  [x, ...ys]: readonly ChartColumn[],
  captions: Captions,
  settings: Settings,
): Spec {
  const [xMeasure, yMeasure] = [kind === 'bar' ? 'nominal' : measureOf(x.type), measureOf(ys[0].type)];
  const across = pointsOf(x, xMeasure, settings);
  const values = ys.flatMap((y) =>
    pointsOf(y, yMeasure, settings).map(({ at, text }, i) => ({
      x: across[i].at,
      y: at,
      series: harmless(y.name),
      xText: across[i].text,
      yText: text,
    })),
  );
  const isSeveral = ys.length > 1;
  const y = isSeveral ? { ...ys[0], name: 'value' } : ys[0];
  const mark = { ...MARKS[kind], ...(kind === 'line' && across.length <= MOST_DOTS && { point: true }) };
  return specOf(captions, values, mark, {
    x: axisOf('x', x, xMeasure, settings),
    y: { ...axisOf('y', y, yMeasure, settings), ...(kind === 'bar' && { scale: { zero: true } }) },
    ...(isSeveral && COLOR),
    ...(isSeveral && kind === 'bar' && { xOffset: SERIES }),
    // Without the space, a tooltip would take a column named `image` for an address to load.
    tooltip: [
      { field: 'xText', title: `${titleOf(x.name)} ` },
      { field: 'yText', title: `${titleOf(y.name)} ` },
    ],
  });
}

/** Bars over bins that are already counted. Those of several columns lie over one another. */
export function histogramSpec({ edges, series }: Histogram, captions: Captions): Spec {
  const values = series.flatMap(({ name, counts }) =>
    counts.map((count, i) => ({ start: edges[i], end: edges[i + 1], count, series: harmless(name) })),
  );
  const isSeveral = series.length > 1;
  const highest = values.reduce((most, { count }) => Math.max(most, count), 1);
  const title = isSeveral ? 'value' : titleOf(series[0].name);
  return specOf(
    captions,
    values,
    { type: 'bar', opacity: isSeveral ? 0.6 : 1, binSpacing: edges.length > MOST_SPACED_BINS ? 0 : 1 },
    {
      x: { field: 'start', type: 'quantitative', bin: 'binned', title, scale: { zero: false } },
      x2: { field: 'end' },
      y: { field: 'count', type: 'quantitative', stack: null, axis: { tickCount: Math.min(highest, 8) } },
      ...(isSeveral && COLOR),
      tooltip: ['start', 'end', 'count'].map((field) => ({ field, type: 'quantitative' })),
    },
  );
}
