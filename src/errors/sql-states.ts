const STATE_BY_CONDITION: Readonly<Record<string, string>> = {
  NOT_IMPLEMENTED: '0A000',
};

/** A sub-condition shares the state of its parent. */
export function sqlStateOf(condition: string): string {
  return STATE_BY_CONDITION[condition.split('.')[0]] ?? 'XXKCM';
}
