/** What a terminal would obey rather than show: every control character but a tab and the end of a line. */
const CONTROLS = /(?![\t\n]|\r\n)\p{Cc}/gu;

const spelled = (control: string): string => `\\x${control.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

/** Text that is safe on a terminal, whatever data it quotes: an escape character becomes `\x1B`. */
export const spellOutControls = (text: string): string => text.replace(CONTROLS, spelled);
