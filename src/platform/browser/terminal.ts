export const terminal = (): undefined => undefined;
