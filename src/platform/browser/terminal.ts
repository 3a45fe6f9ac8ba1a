/** A page has nowhere to draw progress. */
export const terminal = (): undefined => undefined;
