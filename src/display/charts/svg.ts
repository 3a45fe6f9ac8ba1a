// A chart as a picture that needs no script and no network. Vega could draw it, but it is larger than this package
// and draws only asynchronously.
import { NO_DATA, withAxes } from './axes.js';
import { Canvas, rounded } from './canvas.js';
import {
  binOpacityOf,
  binSpacingOf,
  type BoxFigure,
  boxWidthOf,
  CAPTION_DISTANCE,
  type Captions,
  COLORS,
  type Figure,
  finite,
  hasDots,
  heightOf,
  type Histogram,
  PIE_MARGIN,
  type PieFigure,
  PIES_IN_A_ROW,
  type Place,
  type PointFigure,
  radiusOf,
  valueTitleOf,
  WIDTH,
} from './figure.js';

type Pixel = readonly [x: number, y: number];
type Span = readonly [from: number, to: number];

const MOST_LEGEND_LINES = 18;
const LEGEND_LINE = 18;
const LEGEND_ROOM = 180;
/** The share of a category's room that its bars fill, and the most pixels that one of them takes. */
const [BAR_SHARE, WIDEST_BAR] = [0.85, 100];

const colorOf = (index: number): string => COLORS[index % COLORS.length];
const isDrawn = ([x, y]: Pixel): boolean => !Number.isNaN(x + y);
const pathThrough = (pixels: readonly Pixel[]): string => `M${pixels.map((pixel) => pixel.map(rounded)).join('L')}`;

const rectangle = ([x1, x2]: Span, [y1, y2]: Span): Record<string, number> => ({
  x: Math.min(x1, x2),
  y: Math.min(y1, y2),
  width: Math.abs(x2 - x1),
  height: Math.abs(y2 - y1),
});

function drawLegend(canvas: Canvas, names: readonly string[], title?: string): void {
  const x = canvas.right + 16;
  let y = 6 - LEGEND_LINE;
  const write = (text: string, indent: number, isBold = false): void =>
    canvas.text(text, x + indent, (y += LEGEND_LINE), { anchor: 'start', room: LEGEND_ROOM, isBold });
  if (title && names.length > 0) write(title, 0, true);
  const shown = names.length > MOST_LEGEND_LINES ? names.slice(0, MOST_LEGEND_LINES - 1) : names;
  for (const [i, name] of shown.entries()) {
    write(name, 16);
    canvas.shape('rect', { x, y: y - 5, width: 10, height: 10, rx: 2, fill: colorOf(i) });
  }
  if (shown.length < names.length) write(`… ${names.length - shown.length} more`, 16);
}

/** Bars of one series and one category are stacked, those above zero apart from those below. */
function drawBars(figure: PointFigure): Canvas {
  const [key, measured] = figure.kind === 'bar' ? (['x', 'y'] as const) : (['y', 'x'] as const);
  const bars = figure.series.flatMap(({ points }, series) => {
    const [rising, falling] = [new Map<Place, number>(), new Map<Place, number>()];
    return points.flatMap(({ [key]: category, [measured]: value }) => {
      if (typeof value !== 'number') return [];
      const ends = value < 0 ? falling : rising;
      const from = ends.get(category) ?? 0;
      const to = finite(from + value);
      ends.set(category, to);
      return { series, category, from, to };
    });
  });
  const places = { [key]: figure.series[0].points.map((point) => point[key]), [measured]: bars.map(({ to }) => to) };
  const { canvas, ...scales } = withAxes([figure.x, places.x], [figure.y, places.y], heightOf(figure));
  const thickness = Math.min((scales[key].band * BAR_SHARE) / figure.series.length, WIDEST_BAR);
  for (const { series, category, from, to } of bars) {
    const edge = scales[key].at(category) + (series - figure.series.length / 2) * thickness;
    const [across, along]: Span[] = [
      [edge, edge + thickness],
      [scales[measured].at(from), scales[measured].at(to)],
    ];
    const sides = key === 'x' ? rectangle(across, along) : rectangle(along, across);
    canvas.shape('rect', { ...sides, fill: colorOf(series) });
  }
  return canvas;
}

/** A missing value leaves a gap. A point between two gaps is a line of no length, which a round cap makes a dot. */
function drawLine(canvas: Canvas, pixels: readonly Pixel[], stroke: string): void {
  const runs: Pixel[][] = [[]];
  for (const pixel of pixels) {
    if (isDrawn(pixel)) runs[runs.length - 1].push(pixel);
    else runs.push([]);
  }
  const d = runs.map((run) => (run.length > 0 ? `${pathThrough(run)}h0` : '')).join('');
  const corners = { 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
  if (d) canvas.shape('path', { d, fill: 'none', stroke, 'stroke-width': 2, ...corners });
}

function drawPoints(figure: PointFigure): Canvas {
  const all = figure.series.flatMap(({ points }) => points);
  const { canvas, x, y } = withAxes([figure.x, all.map((point) => point.x)], [figure.y, all.map((p) => p.top ?? p.y)]);
  for (const [i, { points }] of figure.series.entries()) {
    const fill = colorOf(i);
    const ordered = points.filter((point) => !Number.isNaN(x.at(point.x))).sort((a, b) => x.at(a.x) - x.at(b.x));
    const pixels = ordered.map((point): Pixel => [x.at(point.x), y.at(point.top ?? point.y)]);
    if (figure.kind === 'area' && pixels.length > 0) {
      const floor = ordered.map((point): Pixel => [x.at(point.x), y.at(point.bottom ?? 0)]);
      canvas.shape('path', { d: `${pathThrough([...pixels, ...floor.reverse()])}Z`, fill, 'fill-opacity': 0.6 });
    }
    if (figure.kind !== 'scatter') drawLine(canvas, pixels, fill);
    if (figure.kind !== 'scatter' && !hasDots(figure)) continue;
    const opacity = figure.kind === 'scatter' ? 0.7 : undefined;
    for (const [cx, cy] of pixels.filter(isDrawn)) canvas.shape('circle', { cx, cy, r: 3, fill, opacity });
  }
  return canvas;
}

function drawHistogram(figure: Histogram): Canvas {
  const { edges, series } = figure;
  const { canvas, x, y } = withAxes(
    [{ title: valueTitleOf(series), measure: 'quantitative' }, edges],
    [
      { title: 'count', measure: 'quantitative', isWhole: true, hasZero: true },
      series.flatMap(({ counts }) => counts.filter(Boolean)),
    ],
  );
  for (const [i, { counts }] of series.entries()) {
    for (const [bin, count] of counts.entries()) {
      if (count === 0) continue;
      // A few values beside millions still show.
      const top = Math.min(y.at(count), y.at(0) - 1.5);
      const sides = rectangle([x.at(edges[bin]) + binSpacingOf(figure), x.at(edges[bin + 1])], [y.at(0), top]);
      canvas.shape('rect', {
        ...sides,
        width: Math.max(sides.width, 1),
        fill: colorOf(i),
        opacity: binOpacityOf(figure),
      });
    }
  }
  return canvas;
}

function drawBoxes(figure: BoxFigure): Canvas {
  const { series } = figure;
  const values = series.flatMap(({ box }) =>
    box ? [box.lowerWhisker, box.upperWhisker, box.mean, ...box.outliers] : [],
  );
  const { canvas, x, y } = withAxes(
    [{ title: '', measure: 'nominal' }, series.map(({ name }) => name)],
    [{ title: 'value', measure: 'quantitative' }, values],
  );
  const [half, color] = [boxWidthOf(figure) / 2, colorOf(0)];
  for (const { name, box } of series) {
    if (!box) continue;
    const cx = x.at(name);
    const level = (value: number, reach: number): string =>
      pathThrough([-reach, reach].map((offset) => [cx + offset, y.at(value)]));
    const whisker = (from: number, to: number): string =>
      pathThrough([from, to].map((value) => [cx, y.at(value)])) + level(to, half / 2);
    const outline = { stroke: color, 'stroke-width': 1.5, fill: 'none' };
    const sides = rectangle([cx - half, cx + half], [y.at(box.q1), y.at(box.q3)]);
    canvas.shape('rect', { ...sides, ...outline, fill: color, 'fill-opacity': 0.35 });
    canvas.shape('path', { d: whisker(box.q1, box.lowerWhisker) + whisker(box.q3, box.upperWhisker), ...outline });
    canvas.shape('path', { d: level(box.median, half), ...outline, 'stroke-width': 3 });
    canvas.shape('path', { d: `${pathThrough([[cx, y.at(box.mean) - 4]])}l4,4l-4,4l-4,-4Z`, fill: colorOf(1) });
    for (const cy of new Set(box.outliers.map((value) => Math.round(y.at(value)))))
      canvas.shape('circle', { cx, cy, r: 2.5, ...outline, 'stroke-width': 1 });
  }
  return canvas;
}

function drawPies(figure: PieFigure): Canvas {
  const { labels, series } = figure;
  const radius = radiusOf(figure);
  const side = 2 * (radius + PIE_MARGIN);
  const canvas = new Canvas(
    side * Math.min(series.length, PIES_IN_A_ROW),
    side * Math.ceil(series.length / PIES_IN_A_ROW),
  );
  for (const [i, { name, slices }] of series.entries()) {
    const centre: Pixel = [side * ((i % PIES_IN_A_ROW) + 0.5), side * (Math.floor(i / PIES_IN_A_ROW) + 0.5)];
    const around = (angle: number, distance = radius): Pixel => [
      centre[0] + distance * Math.sin(angle),
      centre[1] - distance * Math.cos(angle),
    ];
    canvas.text(name, centre[0], centre[1] + side / 2 - 2, { isBold: true, room: side - 16 });
    if (slices.length === 0) canvas.text(NO_DATA, ...centre);
    for (const { label, start, end, caption } of slices) {
      // In two arcs, since one cannot make a whole circle.
      const arcs = [(start + end) / 2, end].map((angle) => `A${radius},${radius} 0 0 1 ${around(angle).map(rounded)}`);
      const d = `${pathThrough([centre, around(start)])}${arcs.join('')}Z`;
      canvas.shape('path', { d, fill: colorOf(labels.indexOf(label)) });
      if (caption) canvas.text(caption, ...around((start + end) / 2, radius + CAPTION_DISTANCE));
    }
  }
  return canvas;
}

function drawn(figure: Figure): Canvas {
  if (figure.kind === 'hist') return drawHistogram(figure);
  if (figure.kind === 'box') return drawBoxes(figure);
  if (figure.kind === 'pie') return drawPies(figure);
  return figure.kind === 'bar' || figure.kind === 'barh' ? drawBars(figure) : drawPoints(figure);
}

export function svgOf(figure: Figure, { title, note }: Captions, summary: string): string {
  const canvas = drawn(figure);
  const names = figure.series.map(({ name }) => name);
  const middle = figure.kind === 'pie' ? canvas.right / 2 : WIDTH / 2;
  if (figure.kind === 'pie') drawLegend(canvas, figure.labels, figure.legendTitle);
  else if (figure.kind !== 'box' && names.length > 1) drawLegend(canvas, names);
  if (note) canvas.text(note, middle, canvas.top - 12);
  if (title) canvas.text(title, middle, canvas.top - 14, { size: 15, isBold: true, room: WIDTH });
  return canvas.toSvg(summary);
}
