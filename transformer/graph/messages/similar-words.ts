import { distance } from "../../../runtime/config/closest-name";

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
