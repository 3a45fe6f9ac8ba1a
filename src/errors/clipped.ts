const LONGEST_TEXT = 200;

export const clipped = (text: string, most = LONGEST_TEXT): string =>
  text.length > most ? `${text.slice(0, most).toWellFormed()}…` : text;
