// Lines as compilers count them.

export function lineStartsOf(text: string): number[] {
  return [0, ...[...text.matchAll(/\r\n?|[\n\u2028\u2029]/g)].map((match) => match.index + match[0].length)];
}

/** The index of the line that holds a position. */
export function lineIndex(lineStarts: readonly number[], position: number): number {
  let low = 0;
  for (let high = lineStarts.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (lineStarts[middle] <= position) low = middle;
    else high = middle;
  }
  return low;
}
