import { argumentError, UnsupportedOperationException } from '../errors/errors.js';

export const VERSION_SETTING = 'flintframe.connect.sparkVersion';

export type Release = '3.5' | '4.0' | '4.1' | '4.2' | '4.3';

/**
 * A version as a number to compare. Vendors add their own words, and a preview may lack what its release has.
 *
 *   3.5.2-amzn-1  →  3005        4.1.0-preview2  →  4000.5
 */
function rankOf(version: string): number | undefined {
  const [, major, minor, rest] = /(?<!\d)(\d{1,3})\.(\d{1,3})(.*)/s.exec(version) ?? [];
  return major ? 1000 * Number(major) + Number(minor) - (/^\.0[-.]preview/i.test(rest) ? 0.5 : 0) : undefined;
}

export function checkVersionSetting(text: string): void {
  if (rankOf(text) === undefined)
    throw argumentError(
      'INVALID_CONF_VALUE.TYPE_MISMATCH',
      `${VERSION_SETTING} takes a version such as 4.0, not '${text}'.`,
    );
}

/**
 * Which Spark the server is. A server drops the fields that it does not know without a word, so whatever is newer than
 * Spark 3.5 must ask here first. `ask` is called once at most, and `stated` is the user's word, which counts for more.
 */
export class ServerVersion {
  #reported?: string;

  constructor(
    private readonly ask: () => string,
    private readonly stated: () => string | undefined,
  ) {}

  get #text(): string {
    return this.stated() ?? (this.#reported ??= this.ask());
  }

  /** A server that names no version is taken for the newest. */
  has(release: Release): boolean {
    return (rankOf(this.#text) ?? Infinity) >= (rankOf(release) as number);
  }

  /** The end of a sentence that says what is needed. */
  contrast(release: Release): string {
    return `Spark ${release} or later, and the server is ${this.#text}.`;
  }

  require(release: Release, what: string, advice = ''): void {
    if (this.has(release)) return;
    throw new UnsupportedOperationException(
      'CONNECT_SERVER_TOO_OLD',
      `${what} needs ${this.contrast(release)} ${advice}`.trim(),
    );
  }
}
