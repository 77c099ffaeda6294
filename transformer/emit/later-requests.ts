// The requests that are written in an injectable's own code. Its disposer may be the first to make one, so the runtime
// disposes what they can get after the injectable.
import type { Shape } from "../model/facts";
import type { Declared, Rewrite, Span } from "../model/changes/rewrites";
import { isTemplate, shapesIn } from "../model/facts/shape-walks";

/** Type ids, and `?name` for a qualifier alone. */
function askedBy(shape: Shape): string[] {
  return shapesIn(shape).flatMap((part) => {
    if (part.kind !== "request" && part.kind !== "list") return [];
    if (part.id === undefined) return part.options.qualifier === undefined ? [] : `?${part.options.qualifier}`;
    return (part.all ?? [part.id]).filter((id) => !isTemplate(id));
  });
}

function requestOf(rewrite: Rewrite): { readonly at: Span; readonly shape: Shape } | [] {
  if (rewrite.kind === "request") return { at: rewrite.call, shape: rewrite.shape };
  if (rewrite.kind === "autowire") return { at: rewrite.parameter, shape: rewrite.shape };
  if (rewrite.kind !== "dynamicRequest") return [];
  const { id, ...options } = rewrite.known;
  return { at: rewrite.call, shape: rewrite.shape ?? { kind: "request", id, options } };
}

/** Gives what each of a file's declarations asks for in its own code. */
export function laterRequests(rewrites: readonly Rewrite[]): (declared: Declared) => string[] {
  const requests = rewrites.flatMap(requestOf);
  return ({ code = [], inherited = [] }) => {
    const inside = requests.filter(({ at }) => code.some(({ start, end }) => start <= at.start && at.end <= end));
    return [...new Set([...inside.map(({ shape }) => shape), ...inherited].flatMap(askedBy))];
  };
}
