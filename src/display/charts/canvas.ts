import { spellOutControls } from '../../errors/controls.js';
import { escapeControls } from '../../types/type-tree.js';
import { escapeHtml } from '../html.js';
import { INK } from './figure.js';

export const FONT_SIZE = 12;
const PADDING = 8;
/** No label has room for more. */
const MOST_CHARACTERS = 200;

type Attributes = Readonly<Record<string, string | number | undefined>>;

interface TextStyle {
  readonly anchor?: 'start' | 'middle' | 'end';
  /** In degrees, clockwise. */
  readonly angle?: number;
  readonly size?: number;
  readonly isBold?: boolean;
  /** The most pixels that the text may take. */
  readonly room?: number;
}

export const rounded = (pixels: number): number => Math.round(pixels * 100) / 100;

/** XML has no way at all to write a control character, half a surrogate pair or the last two characters of the plane. */
const legible = (text: string): string =>
  spellOutControls(escapeControls(text))
    .toWellFormed()
    .replace(/[\uFFFE\uFFFF]/g, '\uFFFD');

/** About the width of a character of Arial, in ems. The viewer's fonts cannot be measured from here. */
function emsOf(character: string): number {
  if (character >= '\u2000' || 'MWmw@%'.includes(character)) return 1;
  if (" fijlrtI.,:;'!|/-()[]".includes(character)) return 0.33;
  return character === character.toLowerCase() ? 0.58 : 0.74;
}

export const widthOf = (text: string, size = FONT_SIZE): number =>
  size * [...legible(text.slice(0, MOST_CHARACTERS))].reduce((sum, character) => sum + emsOf(character), 0);

/** Long names tend to differ at one end or the other, so it is the middle that goes. */
function fitted(text: string, room: number, size: number): string {
  if (text.length <= MOST_CHARACTERS && widthOf(text, size) <= room) return text;
  const [head, tail] = [[...text.slice(0, MOST_CHARACTERS)], [...text.slice(-MOST_CHARACTERS)]];
  for (let kept = Math.min(head.length, MOST_CHARACTERS) >> 1; kept > 0; kept--) {
    const shorter = `${head.slice(0, kept).join('')}…${tail.slice(-kept).join('')}`;
    if (widthOf(shorter, size) <= room) return shorter;
  }
  return '…';
}

const attributesText = (attributes: Attributes): string =>
  Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${typeof value === 'number' ? rounded(value) : value}"`)
    .join('');

/** An SVG picture that grows around what is written on it. Data reaches it only as numbers, and as text that it escapes. */
export class Canvas {
  left = 0;
  top = 0;
  readonly #elements: string[] = [];

  constructor(
    public right: number,
    public bottom: number,
  ) {}

  shape(name: 'circle' | 'line' | 'path' | 'rect', attributes: Attributes): void {
    this.#elements.push(`<${name}${attributesText(attributes)}/>`);
  }

  /** `y` is the middle of the line. */
  text(text: string, x: number, y: number, style: TextStyle = {}): void {
    const { anchor = 'middle', angle = 0, size = FONT_SIZE, isBold, room = Infinity } = style;
    const measuredSize = isBold ? 1.08 * size : size;
    const shown = fitted(text, room, measuredSize);
    const width = widthOf(shown, measuredSize);
    const before = { start: 0, middle: width / 2, end: width }[anchor];
    const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
    for (const along of [-before, width - before])
      for (const across of [-size / 2, size / 2])
        this.#reach(x + along * cos - across * sin, y + along * sin + across * cos);
    const attributes = {
      x,
      y,
      dy: '.35em',
      'text-anchor': anchor,
      'font-size': size === FONT_SIZE ? undefined : size,
      'font-weight': isBold ? 'bold' : undefined,
      transform: angle ? `rotate(${angle} ${rounded(x)} ${rounded(y)})` : undefined,
    };
    this.#elements.push(`<text${attributesText(attributes)}>${escapeHtml(legible(shown))}</text>`);
  }

  #reach(x: number, y: number): void {
    [this.left, this.right] = [Math.min(this.left, x), Math.max(this.right, x)];
    [this.top, this.bottom] = [Math.min(this.top, y), Math.max(this.bottom, y)];
  }

  /** `summary` is for a reader who cannot see the picture. */
  toSvg(summary: string): string {
    const [x, y] = [Math.floor(this.left - PADDING), Math.floor(this.top - PADDING)];
    const [width, height] = [Math.ceil(this.right + PADDING - x), Math.ceil(this.bottom + PADDING - y)];
    const attributes = {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `${x} ${y} ${width} ${height}`,
      role: 'img',
      'font-family': 'Helvetica, Arial, sans-serif',
      'font-size': FONT_SIZE,
      fill: INK,
    };
    const title = `<title>${escapeHtml(legible(summary))}</title>`;
    return [`<svg${attributesText(attributes)}>`, title, ...this.#elements, '</svg>\n'].join('\n');
  }
}
