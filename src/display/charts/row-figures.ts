// The figures that draw rows as they are.
import { sessionZone, type Settings } from '../../settings/settings.js';
import { type DataType, type Field, isDatetime, isIntegral, isNumeric } from '../../types/data-type.js';
import { microsOf } from '../../values/calendar.js';
import { toLocal } from '../../values/time-zone.js';
import { textWriter } from '../../values/value-text.js';
import type { Value } from '../../values/value.js';
import {
  type Axis,
  finite,
  type Measure,
  type PieFigure,
  type Place,
  type Point,
  type PointFigure,
  type Slice,
  valueTitleOf,
} from './figure.js';

export interface ChartColumn extends Field {
  readonly values: readonly Value[];
}

export type RowChartKind = Exclude<PointFigure['kind'], 'kde'>;

const LATEST_DATE = 8.64e15;
/** There are no more colours. */
const MOST_SLICES = 10;
const LEAST_CAPTIONED_SHARE = 0.04;

const measureOf = (type: DataType): Measure =>
  isNumeric(type) ? 'quantitative' : isDatetime(type) ? 'temporal' : 'nominal';

/** Times are the session's wall clock, drawn as if in UTC, so that the reader's own zone shifts nothing. */
function millisecondsOf(value: Value, { kind }: DataType, settings: Settings): number | null {
  const micros = kind === 'date' ? microsOf(value as number) : (value as bigint);
  const milliseconds = Number(kind === 'timestamp' ? toLocal(micros, sessionZone(settings)) : micros) / 1000;
  return Math.abs(milliseconds) <= LATEST_DATE ? milliseconds : null;
}

/** Where each value is drawn, and its exact text. What JSON cannot hold, such as NaN, is drawn nowhere. */
function placesOf({ type, values }: ChartColumn, measure: Measure, settings: Settings): { at: Place; text: string }[] {
  const write = textWriter(type, () => sessionZone(settings), 'show');
  return values.map((value) => {
    if (value === null) return { at: null, text: 'NULL' };
    const text = write(value);
    if (measure === 'nominal') return { at: text, text };
    if (measure === 'temporal') return { at: millisecondsOf(value, type, settings), text };
    return { at: Number.isFinite(Number(text)) ? Number(text) : null, text };
  });
}

function axisOf(columns: readonly ChartColumn[], settings: Settings): Axis {
  const [{ type }, title] = [columns[0], valueTitleOf(columns)];
  return {
    title: type.kind === 'timestamp' ? `${title} (${sessionZone(settings)})` : title,
    measure: measureOf(type),
    isWhole: columns.every((column) => isIntegral(column.type) || column.type.kind === 'date'),
  };
}

/** Lays each series on those before it, row by row. A missing value adds nothing. */
function stacked(series: PointFigure['series']): PointFigure['series'] {
  const tops = series[0].points.map(() => 0);
  const lifted = (point: Point, row: number): Point => {
    const bottom = tops[row];
    return { ...point, bottom, top: (tops[row] = finite(bottom + Number(point.y))) };
  };
  return series.map(({ name, points }) => ({ name, points: points.map(lifted) }));
}

const turned = ({ x, y, xText, yText }: Point): Point => ({ x: y, y: x, xText: yText, yText: xText });

/** A point for each row and each of `measured`, of which several are all numeric. `barh` has the key on its y axis. */
export function pointFigure(
  kind: RowChartKind,
  [key, ...measured]: readonly ChartColumn[],
  settings: Settings,
): PointFigure {
  const isBars = kind === 'bar' || kind === 'barh';
  const x: Axis = { ...axisOf([key], settings), ...(isBars && { measure: 'nominal' }) };
  const y: Axis = { ...axisOf(measured, settings), hasZero: isBars || kind === 'area' };
  const keys = placesOf(key, x.measure, settings);
  const series = measured.map((column) => ({
    name: column.name,
    points: placesOf(column, y.measure, settings).map(({ at, text }, row) => ({
      x: keys[row].at,
      y: at,
      xText: keys[row].text,
      yText: text,
    })),
  }));
  if (kind !== 'barh') return { kind, x, y, series: kind === 'area' ? stacked(series) : series };
  return { kind, x: y, y: x, series: series.map(({ name, points }) => ({ name, points: points.map(turned) })) };
}

const sumOf = (values: readonly number[]): number => finite(values.reduce((sum, value) => sum + value, 0));

/** Each value's part of their sum, which may itself be too large for a number. */
function sharesOf(values: readonly number[]): number[] {
  const largest = values.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE);
  const whole = sumOf(values.map((value) => value / largest)) || 1;
  return values.map((value) => value / largest / whole);
}

function slicesOf(labels: readonly string[], values: readonly number[]): Slice[] {
  let end = 0;
  const slices = sharesOf(values).map((share, i) => ({
    label: labels[i],
    value: values[i],
    start: end,
    end: (end += share * 2 * Math.PI),
    caption: share < LEAST_CAPTIONED_SHARE ? '' : `${Number((100 * share).toFixed(1))}%`,
  }));
  return slices.filter(({ value }) => value > 0);
}

/**
 * A pie for each of `measured`. Rows with the same key make one slice, the largest come first, and those for which no
 * colour is left share the last. `skipped` counts the values that no slice can stand for.
 */
export function pieFigure(
  [key, ...measured]: readonly ChartColumn[],
  settings: Settings,
): PieFigure & { skipped: number } {
  const keys = placesOf(key, 'nominal', settings).map(({ text }) => text);
  const names = [...new Set(keys)];
  let skipped = 0;
  const sums = measured.map((column) => {
    const byName = new Map(names.map((name) => [name, 0]));
    for (const [row, { at }] of placesOf(column, 'quantitative', settings).entries()) {
      if (typeof at === 'number' && at >= 0) byName.set(keys[row], finite(Number(byName.get(keys[row])) + at));
      else skipped++;
    }
    return [...byName.values()];
  });
  const shares = sums.map(sharesOf);
  const weights = names.map((_, i) => sumOf(shares.map((each) => each[i])));
  const order = [...names.keys()].filter((i) => weights[i] > 0).sort((a, b) => weights[b] - weights[a]);
  const rest = order.length > MOST_SLICES ? order.splice(MOST_SLICES - 1) : [];
  const groups = [...order.map((i) => [i]), ...(rest.length > 0 ? [rest] : [])];
  const labels = groups.map((group) => (group === rest ? `(${rest.length} others)` : names[group[0]]));
  const series = measured.map(({ name }, pie) => {
    const values = groups.map((group) => sumOf(group.map((i) => sums[pie][i])));
    return { name, slices: slicesOf(labels, values) };
  });
  return { kind: 'pie', legendTitle: key.name, labels, series, skipped };
}
