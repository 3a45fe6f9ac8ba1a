import type { Captions, Figure } from '../../display/charts/figure.js';
import { chartPage } from '../../display/charts/page.js';
import { svgOf } from '../../display/charts/svg.js';
import { specOf } from '../../display/charts/vega-lite.js';
import { JUPYTER_DISPLAY } from '../../display/html.js';
import { spellOutControls } from '../../errors/controls.js';
import { withEntryPoints } from '../../errors/entry-point.js';
import { argumentError } from '../../errors/errors.js';
import { isUrl } from '../../errors/realms.js';
import { localPath } from '../../sources/locations.js';
import { OutputFile } from '../../sources/write/output-file.js';
import { INSPECT } from '../../rows/inspect.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { textArgument } from '../arguments.js';

/** A chart with its data. A notebook draws it, and a script saves it. */
export class Chart {
  readonly #figure: Figure;
  readonly #captions: Captions;
  readonly #summary: string;

  /** @internal */
  constructor(figure: Figure, subject: string, captions: Captions) {
    const { title = subject, note } = captions;
    this.#figure = figure;
    this.#captions = captions;
    this.#summary = note ? `${title} (${note})` : title;
  }

  /** Its Vega-Lite 5 specification, as a copy that is yours to change. */
  toJSON(): Record<string, unknown> {
    return JSON.parse(JSON.stringify(specOf(this.#figure, this.#captions))) as Record<string, unknown>;
  }

  /** Its picture as SVG text, which needs no script and no network. */
  toSVG(): string {
    return svgOf(this.#figure, this.#captions, this.#summary);
  }

  #textFor(file: string): string {
    if (/\.svg$/i.test(file)) return this.toSVG();
    if (/\.json$/i.test(file)) return `${JSON.stringify(this)}\n`;
    if (/\.html?$/i.test(file)) return chartPage(this.toJSON(), this.toSVG(), this.#summary);
    throw argumentError(
      'VALUE_NOT_ALLOWED',
      `A chart is saved as .svg, .html, .json or .vl.json, and ${file} is none.`,
    );
  }

  /** Writes the picture to an `.svg` file, a page to `.html`, or the specification to `.json`. It replaces an old file. */
  save(path: string | URL): void {
    const file = localPath(isUrl(path) ? path.href : textArgument('The path', path));
    const text = this.#textFor(file);
    const output = new OutputFile(file, true);
    try {
      output.write(encodeUtf8(text));
      output.commit();
    } finally {
      output.discard();
    }
  }

  /** What it shows, and what it leaves out. */
  toString(): string {
    return `Chart[${this.#summary}]`;
  }

  /** @internal */
  [INSPECT](): string {
    return spellOutControls(this.toString());
  }

  /** @internal A viewer that cannot run Vega takes the picture. */
  [JUPYTER_DISPLAY](): Record<string, unknown> {
    return {
      'application/vnd.vegalite.v5+json': this.toJSON(),
      'image/svg+xml': this.toSVG(),
      'text/plain': this.toString(),
    };
  }
}
withEntryPoints(Chart.prototype);
