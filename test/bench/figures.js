/** What a whole script prints as it ends: its rows, if it has not written them, and its peak memory. */
export function printFigures(rows) {
  const figures = { rows, peakBytes: 1024 * process.resourceUsage().maxRSS };
  console.log(JSON.stringify(figures, (_, value) => (typeof value === 'bigint' ? Number(value) : value)));
}
