/** The name that `written` most likely misspells, if one is close. Case and separators do not count. */
export function closest(written: string, names: Iterable<string>): string | undefined {
  const wanted = letters(written);
  let best: string | undefined;
  let limit = wanted.length < 3 ? 0 : wanted.length < 7 ? 1 : 2;
  for (const name of names) {
    const candidate = letters(name);
    if (Math.abs(candidate.length - wanted.length) > limit) continue;
    const edits = distance(wanted, candidate);
    if (edits <= limit) [best, limit] = [name, edits - 1];
  }
  return best;
}

function letters(name: string): string {
  return name.toLowerCase().replace(/[\s_.-]/g, "");
}

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
export function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}
