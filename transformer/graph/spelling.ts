/** The number of insertions, deletions, replacements and swaps of neighbours between two words. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, above] = [above, row];
  }
  return above[b.length];
}

/** Longer words are told apart by their start, which bounds the cost of a comparison. */
const COMPARED = 60;

/** Those of `known` that `word` may be a misspelling of, likeliest first. */
export function similar(word: string, known: Iterable<string>): string[] {
  const fold = (text: string): string => text.slice(0, COMPARED).toLowerCase();
  const allowed = Math.min(3, Math.floor(word.length / 3));
  return [...new Set(known)]
    .filter((other) => Math.abs(other.length - word.length) <= allowed)
    .map((other) => ({ other, edits: distance(fold(word), fold(other)) }))
    .filter(({ edits }) => edits <= allowed)
    .sort((a, b) => a.edits - b.edits)
    .map(({ other }) => other);
}
