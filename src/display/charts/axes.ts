// The scales of a picture, and the axes that show them.
import { Canvas, FONT_SIZE, widthOf } from './canvas.js';
import { type Axis, HEIGHT, INK, type Place, WIDTH } from './figure.js';
import { numberTicks, type Tick, timeTicks } from './ticks.js';

interface Scale {
  readonly title: string;
  /** The pixel of a value, or of the middle of a category. NaN for what is drawn nowhere. */
  readonly at: (place: Place) => number;
  /** The pixels that each category has. Numbers and times have none. */
  readonly band: number;
  readonly ticks: readonly (Omit<Tick, 'value'> & { readonly value: Place })[];
}

/** An axis with every value that is drawn along it. */
type Spread = readonly [axis: Axis, places: readonly Place[]];

export const NO_DATA = 'No data';
const LINE = FONT_SIZE + 3;
const TICK = 5;
const LABEL_ROOM = 180;
/** The pixels between ticks, at the least. A date needs the most. */
const SPACING = { across: 56, up: 32, time: 76 };

function categoryScale([{ title }, places]: Spread, length: number): Scale {
  const numbers = new Map([...new Set(places)].map((place, i) => [place, i]));
  const band = length / Math.max(1, numbers.size);
  const ticks = [...numbers.keys()].map((value) => ({ value, label: String(value ?? 'NULL') }));
  return { title, at: (place) => ((numbers.get(place) ?? NaN) + 0.5) * band, band, ticks };
}

/** Numbers and times run to the right or upward, and categories to the right or downward. */
function scaleOf(spread: Spread, length: number, isUpright: boolean): Scale {
  const [{ title, measure, isWhole, hasZero }, places] = spread;
  if (measure === 'nominal') return categoryScale(spread, length);
  const values = places.filter((place) => typeof place === 'number');
  if (values.length === 0) return { title, at: () => NaN, band: 0, ticks: [] };
  const least = values.reduce((a, b) => Math.min(a, b), hasZero ? 0 : Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), hasZero ? 0 : -Infinity);
  const isTime = measure === 'temporal';
  const count = Math.max(3, length / (isUpright ? SPACING.up : isTime ? SPACING.time : SPACING.across));
  const ticks = (isTime ? timeTicks : numberTicks)(least, most, count, isWhole);
  const [low, high] = isTime ? [least, most] : [ticks[0].value, ticks[ticks.length - 1].value];
  const at = (place: Place): number => {
    if (typeof place !== 'number') return NaN;
    // In halves, so that nothing overflows.
    const share = low === high ? 0.5 : (place / 2 - low / 2) / (high / 2 - low / 2);
    return length * (isUpright ? 1 - share : share);
  };
  return { title, at, band: 0, ticks };
}

const spacingOf = ({ at, ticks }: Scale): number =>
  ticks.length > 1 ? Math.abs(at(ticks[1].value) - at(ticks[0].value)) : WIDTH;

/** Every tick, or every second or third, so that each label has `room`. */
function thinned(scale: Scale, room: number): Scale['ticks'] {
  const stride = Math.ceil(room / spacingOf(scale));
  return scale.ticks.filter((_, i) => i % stride === 0);
}

function rule(canvas: Canvas, [x1, y1, x2, y2]: readonly number[], isFaint = false): void {
  const faintness = isFaint ? 0.22 : undefined;
  canvas.shape('line', { x1, y1, x2, y2, stroke: INK, 'stroke-opacity': faintness, 'shape-rendering': 'crispEdges' });
}

function drawBottomAxis(canvas: Canvas, scale: Scale, height: number): void {
  const room = scale.ticks.reduce((most, { label }) => Math.max(most, widthOf(label)), 0) + 8;
  const isSlanted = scale.band > 0 && room > scale.band && scale.band < LABEL_ROOM * 0.75 && room > 3 * FONT_SIZE;
  const style = isSlanted
    ? ({ anchor: 'end', angle: -45, room: LABEL_ROOM * 0.8 } as const)
    : { room: scale.band > 3 * FONT_SIZE ? scale.band - 8 : Infinity };
  for (const { value, label, day } of thinned(scale, isSlanted ? LINE * 1.2 : Math.min(room, style.room))) {
    const x = scale.at(value);
    if (!scale.band) rule(canvas, [x, 0, x, height], true);
    rule(canvas, [x, height, x, height + TICK]);
    canvas.text(label, x, height + TICK + 9, style);
    if (day) canvas.text(day, x, height + TICK + 9 + LINE);
  }
  rule(canvas, [0, height, WIDTH, height]);
  if (scale.title) canvas.text(scale.title, WIDTH / 2, canvas.bottom + LINE, { isBold: true, room: WIDTH });
}

function drawLeftAxis(canvas: Canvas, scale: Scale, height: number): void {
  for (const { value, label, day } of thinned(scale, FONT_SIZE + 1)) {
    const y = scale.at(value);
    if (!scale.band) rule(canvas, [0, y, WIDTH, y], value !== 0);
    rule(canvas, [-TICK, y, 0, y]);
    canvas.text(day ? `${day} ${label}` : label, -TICK - 3, y, { anchor: 'end', room: LABEL_ROOM });
  }
  rule(canvas, [0, 0, 0, height]);
  canvas.text(scale.title, canvas.left - LINE, height / 2, { angle: -90, isBold: true, room: height });
}

/** A canvas with both axes on it, and their scales. */
export function withAxes(across: Spread, up: Spread, height = HEIGHT): { canvas: Canvas; x: Scale; y: Scale } {
  const [canvas, x, y] = [new Canvas(WIDTH, height), scaleOf(across, WIDTH, false), scaleOf(up, height, true)];
  drawLeftAxis(canvas, y, height);
  drawBottomAxis(canvas, x, height);
  const isEmpty = ([{ measure }, places]: Spread): boolean =>
    places.every((place) => place === null && measure !== 'nominal');
  if (isEmpty(across) || isEmpty(up)) canvas.text(NO_DATA, WIDTH / 2, height / 2);
  return { canvas, x, y };
}
