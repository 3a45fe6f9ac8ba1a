/** How far a scan, or a cluster's job, has got. */
export interface Progress {
  readonly rows?: number;
  /** From zero to one. */
  readonly share?: number;
  readonly tasks?: { readonly done: number; readonly all: number };
}

/** Hears that work goes on. A report is a function, since few are ever read. */
export type Watcher = (report?: () => Progress) => void;

/** An action is synchronous, so a thread has one at a time, and all work meanwhile is part of it. */
let watcher: Watcher | undefined;

/** Tells whoever watches the running action that it goes on, and perhaps how far it is. */
export const pulse: Watcher = (report) => watcher?.(report);

export const isWatched = (): boolean => watcher !== undefined;

/** Sets who watches from now on. */
export function setWatcher(given: Watcher | undefined): void {
  watcher = given;
}
