// Vega-Lite reads dots and brackets in a field's name as a path. So the fields of a chart's data have fixed names, and
// the names of columns appear only as titles and values.
import { escapeControls } from '../../types/type-tree.js';
import {
  type Axis,
  binOpacityOf,
  binSpacingOf,
  type BoxFigure,
  boxWidthOf,
  CAPTION_DISTANCE,
  type Captions,
  COLORS,
  type Figure,
  hasDots,
  HEIGHT,
  heightOf,
  type Histogram,
  INK,
  PIE_MARGIN,
  type PieFigure,
  PIES_IN_A_ROW,
  type Place,
  type PointFigure,
  radiusOf,
  valueTitleOf,
  WIDTH,
} from './figure.js';

export type Spec = Record<string, unknown>;

const MARKS = {
  area: { type: 'area', opacity: 0.7 },
  bar: { type: 'bar' },
  barh: { type: 'bar' },
  kde: { type: 'line' },
  line: { type: 'line' },
  scatter: { type: 'point', filled: true },
};
const SERIES = { field: 'series', type: 'nominal', sort: null };
const COLOR = { color: { ...SERIES, title: null } };
/** Vega would write a year as 2,024.0. */
const WHOLE_TICKS = {
  tickMinStep: 1,
  labelExpr: "datum.value % 1 ? '' : format(datum.value, abs(datum.value) < 10000 ? 'd' : ',')",
};

/** Vega stumbles on a title or a category such as `constructor`. */
const harmless = (text: string): string => (text in Object.prototype ? `${text} ` : text);
const placeOf = (place: Place): Place => (typeof place === 'string' ? harmless(place) : place);

/** Vega-Lite pastes the titles of fields into its expressions, and escapes only their quotes. */
const titleOf = (name: string): string =>
  harmless(
    escapeControls(name)
      .replaceAll('\\', '\u29F5')
      .replace(/[\u2028\u2029]/g, ' '),
  );

const quantity = (field: string): Spec => ({ field, type: 'quantitative' });
const angle = (field: string): Spec => ({ ...quantity(field), scale: null, stack: null });

function channelOf(field: 'x' | 'y', { title, measure, isWhole, hasZero = false }: Axis): Spec {
  const layouts = {
    quantitative: { scale: { zero: hasZero }, ...(isWhole && { axis: WHOLE_TICKS }) },
    temporal: { scale: { type: 'utc' } },
    nominal: { sort: null, axis: { labelOverlap: true, ...(field === 'x' && { labelAngle: -45 }) } },
  };
  return { field, type: measure, title: titleOf(title), ...layouts[measure] };
}

function pointSpec(figure: PointFigure): Spec {
  const { kind, x, y, series } = figure;
  const values = series.flatMap(({ name, points }) =>
    points.map((point) => ({ ...point, x: placeOf(point.x), y: placeOf(point.y), series: harmless(name) })),
  );
  return {
    width: WIDTH,
    height: heightOf(figure),
    data: { values },
    mark: { ...MARKS[kind], ...(hasDots(figure) && { point: true }) },
    encoding: {
      x: channelOf('x', x),
      y: channelOf('y', y),
      ...(kind === 'area' && { y: { ...channelOf('y', y), field: 'top', stack: null }, y2: { field: 'bottom' } }),
      ...(series.length > 1 && COLOR),
      ...(series.length > 1 && kind === 'bar' && { xOffset: SERIES }),
      ...(series.length > 1 && kind === 'barh' && { yOffset: SERIES }),
      // Without the space, a tooltip would take a column named `image` for an address to load.
      tooltip: [
        { field: 'xText', title: `${titleOf(x.title)} ` },
        { field: 'yText', title: `${titleOf(y.title)} ` },
      ],
    },
  };
}

function histogramSpec(figure: Histogram): Spec {
  const { edges, series } = figure;
  const values = series.flatMap(({ name, counts }) =>
    counts.map((count, i) => ({ start: edges[i], end: edges[i + 1], count, series: harmless(name) })),
  );
  const highest = values.reduce((most, { count }) => Math.max(most, count), 1);
  return {
    width: WIDTH,
    height: HEIGHT,
    data: { values },
    mark: { type: 'bar', opacity: binOpacityOf(figure), binSpacing: binSpacingOf(figure) },
    encoding: {
      x: { ...quantity('start'), bin: 'binned', title: titleOf(valueTitleOf(series)), scale: { zero: false } },
      x2: { field: 'end' },
      y: { ...quantity('count'), stack: null, axis: { tickCount: Math.min(highest, 8) } },
      ...(series.length > 1 && COLOR),
      tooltip: ['start', 'end', 'count'].map(quantity),
    },
  };
}

function boxSpec(figure: BoxFigure): Spec {
  const size = boxWidthOf(figure);
  const tooltip = ['upperWhisker', 'q3', 'median', 'mean', 'q1', 'lowerWhisker'].map(quantity);
  const layer = (mark: Spec, from: string, to?: string): Spec => ({
    mark,
    encoding: {
      y: { ...quantity(from), title: 'value', scale: { zero: false } },
      ...(to && { y2: { field: to } }),
      tooltip,
    },
  });
  const outliers = {
    transform: [{ flatten: ['outliers'], as: ['outlier'] }],
    mark: { type: 'point' },
    encoding: { y: quantity('outlier'), tooltip: quantity('outlier') },
  };
  const names = figure.series.map(({ name }) => harmless(name));
  return {
    width: WIDTH,
    height: HEIGHT,
    data: { values: figure.series.map(({ box }, i) => ({ series: names[i], outliers: [], ...box })) },
    encoding: {
      x: { ...SERIES, title: null, scale: { domain: names }, axis: { labelAngle: names.length > 4 ? -45 : 0 } },
    },
    layer: [
      layer({ type: 'rule', color: COLORS[0], strokeWidth: 1.5 }, 'lowerWhisker', 'upperWhisker'),
      layer({ type: 'bar', size, opacity: 0.5 }, 'q1', 'q3'),
      layer({ type: 'tick', size, opacity: 1, thickness: 3 }, 'median'),
      layer({ type: 'point', shape: 'diamond', filled: true, opacity: 1, color: COLORS[1] }, 'mean'),
      // Vega complains of a layer that has no values.
      ...(figure.series.some(({ box }) => box?.outliers.length) ? [outliers] : []),
    ],
  };
}

function pieSpec(figure: PieFigure): Spec {
  const { legendTitle, labels, series } = figure;
  const radius = radiusOf(figure);
  const values = series.flatMap(({ name, slices }, place) =>
    slices.map((slice) => ({
      ...slice,
      label: harmless(slice.label),
      middle: (slice.start + slice.end) / 2,
      place,
      series: harmless(name),
    })),
  );
  const pie = {
    width: 2 * (radius + PIE_MARGIN),
    height: 2 * (radius + PIE_MARGIN),
    layer: [
      {
        mark: { type: 'arc', outerRadius: radius },
        encoding: {
          theta: angle('start'),
          theta2: { field: 'end' },
          color: {
            field: 'label',
            type: 'nominal',
            title: titleOf(legendTitle),
            scale: { domain: labels.map(harmless) },
          },
          tooltip: [{ field: 'label' }, quantity('value')],
        },
      },
      {
        mark: { type: 'text', color: INK, radius: radius + CAPTION_DISTANCE },
        encoding: { theta: angle('middle'), text: { field: 'caption' } },
      },
    ],
  };
  const header = { title: null, labelOrient: 'bottom', labelLimit: pie.width };
  const pies = { facet: { ...SERIES, sort: { field: 'place', op: 'min' }, header }, columns: PIES_IN_A_ROW, spec: pie };
  return { data: { values }, ...(series.length > 1 ? pies : pie), config: { view: { stroke: null } } };
}

function bodyOf(figure: Figure): Spec {
  if (figure.kind === 'hist') return histogramSpec(figure);
  if (figure.kind === 'box') return boxSpec(figure);
  return figure.kind === 'pie' ? pieSpec(figure) : pointSpec(figure);
}

export function specOf(figure: Figure, { title, note }: Captions): Spec {
  const heading =
    title === undefined
      ? { text: note, fontWeight: 'normal' }
      : { text: harmless(title), ...(note && { subtitle: note }) };
  return {
    $schema: 'https://vega.github.io/schema/vega-lite/v5.json',
    ...(heading.text && { title: heading }),
    ...bodyOf(figure),
  };
}
