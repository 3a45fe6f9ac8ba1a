import type * as Arrow from 'apache-arrow';

/** The scripts that run on threads. */
export type Script = 'query-thread' | 'connect-thread' | 'supervisor';

/** What depends on whether the package lies as it was installed, or has been taken into a bundle. */
export interface Placement {
  /** Where a script lies, if it is there. */
  pathOf(script: Script): string | undefined;
  /**
   * The build of apache-arrow that the program itself uses. It matters because the CommonJS build's `tableToIPC`
   * silently writes garbage for the ES module's tables, and the other way round.
   */
  arrowLibrary(): typeof Arrow;
  /** Loads one of that build's modules ahead of the rest, unless the library is there already. */
  loadArrowModule(name: string): void;
}

let found: Placement | undefined;

/** `imports` in package.json gives bundled.ts to a bundler, and installed.ts to all else. */
export const placement = (): Placement => (found ??= require('#placement') as Placement);
