export const MILLIS_PER_DAY = 86_400_000;

/** Rounds towards the past, so that a `Date` shows the same second as the timestamp. */
export function millisOf(micros: number | bigint): number {
  const rest = typeof micros === 'number' ? micros % 1000 : Number(micros % 1000n);
  const millis = typeof micros === 'number' ? (micros - rest) / 1000 : Number(micros / 1000n);
  return rest < 0 ? millis - 1 : millis;
}
