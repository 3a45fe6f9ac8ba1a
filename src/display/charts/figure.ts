// What a chart shows, with every figure worked out. Both the Vega-Lite and the SVG are made from this alone.

export interface Captions {
  readonly title?: string;
  /** Tells what was left out. */
  readonly note?: string;
}

export type Measure = 'quantitative' | 'temporal' | 'nominal';

export interface Axis {
  readonly title: string;
  readonly measure: Measure;
  /** Whether the values are whole numbers or whole days, between which no tick belongs. */
  readonly isWhole?: boolean;
  /** Whether the axis reaches zero, as it must where a length stands for a value. */
  readonly hasZero?: boolean;
}

/** A number, a time in milliseconds, or a category. Null is a category of its own, and otherwise is drawn nowhere. */
export type Place = number | string | null;

export interface Point {
  readonly x: Place;
  readonly y: Place;
  /** The exact values, for a tooltip. */
  readonly xText: string;
  readonly yText: string;
  /** The edges of an area, which lies on those of the series before it. */
  readonly bottom?: number;
  readonly top?: number;
}

/** A mark for each point. Several series get a colour each. */
export interface PointFigure {
  readonly kind: 'area' | 'bar' | 'barh' | 'kde' | 'line' | 'scatter';
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly { readonly name: string; readonly points: readonly Point[] }[];
}

/** Bars over bins. Those of several columns lie over one another. */
export interface Histogram {
  readonly kind: 'hist';
  /** One more than there are bins. */
  readonly edges: readonly number[];
  readonly series: readonly { readonly name: string; readonly counts: readonly number[] }[];
}

export interface Box {
  readonly mean: number;
  readonly q1: number;
  readonly median: number;
  readonly q3: number;
  readonly lowerWhisker: number;
  readonly upperWhisker: number;
  readonly outliers: readonly number[];
}

export interface BoxFigure {
  readonly kind: 'box';
  /** A column without values has no box. */
  readonly series: readonly { readonly name: string; readonly box?: Box }[];
}

export interface Slice {
  readonly label: string;
  readonly value: number;
  /** In radians, clockwise from the top. */
  readonly start: number;
  readonly end: number;
  /** Its share as a percentage, or nothing if the slice is too thin to bear one. */
  readonly caption: string;
}

/** A pie for each series. They share their labels, and so their colours. */
export interface PieFigure {
  readonly kind: 'pie';
  readonly legendTitle: string;
  readonly labels: readonly string[];
  readonly series: readonly { readonly name: string; readonly slices: readonly Slice[] }[];
}

export type Figure = PointFigure | Histogram | BoxFigure | PieFigure;

/** Vega's own, so that both forms of a chart look alike. */
export const COLORS = '#4c78a8 #f58518 #e45756 #72b7b2 #54a24b #eeca3b #b279a2 #ff9da6 #9d755d #bab0ac'.split(' ');
/** A picture cannot see the theme of its page. So it has no background, and this grey reads on white and on black. */
export const INK = '#7b7b7b';
export const WIDTH = 560;
export const HEIGHT = 320;
export const PIES_IN_A_ROW = 3;
/** How far outside a pie its percentages stand, and the room that is left for them. */
export const [CAPTION_DISTANCE, PIE_MARGIN] = [20, 40];
/** A line of fewer points has a dot at each, so that a lone one can be seen. */
const MOST_DOTS = 50;
/** With more bins, the gaps would leave nothing of the bars. */
const MOST_SPACED_BINS = 100;

export const hasDots = ({ kind, series }: PointFigure): boolean =>
  (kind === 'line' || kind === 'area') && series[0].points.length <= MOST_DOTS;
export const binSpacingOf = ({ edges }: Histogram): number => (edges.length > MOST_SPACED_BINS ? 0 : 1);
export const binOpacityOf = ({ series }: Histogram): number => (series.length > 1 ? 0.6 : 1);
export const radiusOf = ({ series }: PieFigure): number => (series.length > 1 ? 75 : 120);
export const boxWidthOf = ({ series }: BoxFigure): number => Math.min(80, (0.6 * WIDTH) / series.length);

/** One series lends its name to the axis of the values. */
export const valueTitleOf = (series: readonly { readonly name: string }[]): string =>
  series.length > 1 ? 'value' : series[0].name;

/** Horizontal bars take the room that their labels need, up to about a screen. */
export function heightOf({ kind, series }: PointFigure): number {
  if (kind !== 'barh') return HEIGHT;
  const categories = new Set(series[0].points.map(({ y }) => y)).size;
  return Math.max(120, Math.min(categories * (12 + 10 * series.length), 900));
}

/** Keeps a sum or a margin that overflowed among the numbers that can be drawn. */
export const finite = (value: number): number => Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE));
