/** The number of single-item insertions, deletions and replacements between two sequences. */
export function editDistance(a: ArrayLike<unknown>, b: ArrayLike<unknown>): number {
  const row = Int32Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    let diagonal = row[0];
    row[0] = i;
    for (let j = 1; j <= b.length; j++) {
      const replaced = diagonal + (a[i - 1] === b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = Math.min(replaced, row[j] + 1, row[j - 1] + 1);
    }
  }
  return row[b.length];
}

/** A sentence that offers the names nearest to a mistyped one, or nothing if there are none. */
export function suggest(name: string, known: Iterable<string>, most = 5): string {
  const nearest = [...new Set(known)]
    .map((candidate) => ({ candidate, distance: editDistance(name.toLowerCase(), candidate.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, most);
  return nearest.length ? ` Nearest names: ${nearest.map(({ candidate }) => `\`${candidate}\``).join(', ')}.` : '';
}
