// Where a scoped instance is built.
import { build } from "../core/build";
import type { Cell, Container, Entry, ResolutionContext } from "../core/format-1";
import { withContext } from "../core/global-state";

function moved({ scope, chain, task }: ResolutionContext, container: Container): ResolutionContext {
  return { container, scope, chain, task };
}

/**
 * The whole scope shares the instance, so a container entered inside the scope must not leak its injectables into it.
 */
function contextFor(entry: Entry, context: ResolutionContext): ResolutionContext {
  const { container } = context.scope!;
  if (container === context.container) return context;
  for (let level: Container | undefined = container; level; level = level.parent) {
    if (level === entry.container) return moved(context, container);
  }
  return moved(context, entry.container);
}

/** Where a scoped entry's instance is kept, and where it is built. `context` has a scope. */
export function scopedCellAndContext(entry: Entry, context: ResolutionContext): [Cell, ResolutionContext] {
  return [context.scope!.cell(entry), contextFor(entry, context)];
}

export function buildScoped(entry: Entry, context: ResolutionContext): unknown {
  const scopedContext = contextFor(entry, context);
  return withContext(scopedContext, () => build(entry, scopedContext));
}
