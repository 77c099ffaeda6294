import type { InjectableOptions } from "../api/types";
import { extend } from "../core/join";
import type { Entry, ResolutionContext } from "../core/format-1";
import { invalidate, withContext } from "../core/global-state";

/** The entries whose predicate is running, each with whether a lookup has passed it over meanwhile. */
const deciding = /* @__PURE__ */ new Map<Entry, boolean>();

export function exists(entry: Entry): boolean {
  if (entry.exists !== undefined) return entry.exists;
  if (deciding.has(entry)) {
    // A predicate may ask for its own injectable's type. It sees the others.
    deciding.set(entry, true);
    return false;
  }
  deciding.set(entry, false);
  // The answer is kept for the whole container, so it must not depend on the scope or child that asked first.
  const context: ResolutionContext = { container: entry.container };
  try {
    return (entry.exists = Boolean(withContext(context, () => entry.options.when!())));
  } finally {
    if (deciding.get(entry)) invalidate(entry.container);
    deciding.delete(entry);
  }
}

/** Turns `when` on. The compiler passes through it all options that may hold a predicate. */
export function conditional<Options extends InjectableOptions | undefined>(options: Options): Options {
  extend("admit", "conditions", exists);
  return options;
}
