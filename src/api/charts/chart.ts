import { chartPage } from '../../display/charts/page.js';
import type { Captions, Spec } from '../../display/charts/vega-lite.js';
import { JUPYTER_DISPLAY } from '../../display/html.js';
import { spellOutControls } from '../../errors/controls.js';
import { withEntryPoints } from '../../errors/entry-point.js';
import { argumentError } from '../../errors/errors.js';
import { localPath } from '../../sources/locations.js';
import { OutputFile } from '../../sources/write/output-file.js';
import { INSPECT } from '../../rows/inspect.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { textArgument } from '../arguments.js';

/** A chart with its data. A notebook draws it, and a script saves it. */
export class Chart {
  readonly #spec: Spec;
  readonly #summary: string;

  /** @internal */
  constructor(spec: Spec, subject: string, { title = subject, note }: Captions) {
    this.#spec = spec;
    this.#summary = note ? `${title} (${note})` : title;
  }

  /** Its Vega-Lite 5 specification, as a copy that is yours to change. */
  toJSON(): Record<string, unknown> {
    return structuredClone(this.#spec);
  }

  /** Writes the specification to a `.json` file, or a page that draws it to an `.html` file. It replaces an old file. */
  save(path: string | URL): void {
    const file = localPath(path instanceof URL ? path.href : textArgument('The path', path));
    if (!/\.(json|html?)$/i.test(file))
      throw argumentError('VALUE_NOT_ALLOWED', `A chart is saved as .html, .json or .vl.json, and ${file} is none.`);
    const text = /\.json$/i.test(file) ? `${JSON.stringify(this.#spec)}\n` : chartPage(this.#spec, this.#summary);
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

  /** @internal */
  [JUPYTER_DISPLAY](): Record<string, unknown> {
    return { 'application/vnd.vegalite.v5+json': this.toJSON(), 'text/plain': this.toString() };
  }
}
withEntryPoints(Chart.prototype);
