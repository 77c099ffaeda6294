import { build } from "../core/build";
import { withSites } from "../declarations/declare";
import { find } from "../core/lookup";
import type { Declaration, Entry, Site } from "../core/format-1";
import { newEntry } from "../core/registry";
import { currentContext, globalState } from "../core/global-state";

type Constructor = new (...args: unknown[]) => unknown;

/** An unregistered class that may be built when nothing provides it. */
interface Buildable extends Declaration {
  /** A function, since the class's module may not have finished loading. */
  readonly target: () => Constructor;
}

/** Links each plain request of `declaration`, and of the classes in `buildable`, to the class that stands in for it. */
export function wiring(declaration: Declaration, buildable: readonly Buildable[] = []): Declaration {
  const entries = new Map<string | undefined, Entry>();
  for (const item of buildable) {
    const create = (args: unknown[]): unknown => new (item.target())(...args);
    entries.set(item.types[0], newEntry({ declaration: item, options: {}, target: item, create }, globalState.root));
  }
  for (const need of [declaration, ...buildable].flatMap((item) => withSites(item).needs ?? [])) {
    const entry = entries.get(need?.id);
    if (need && entry && isPlain(need)) {
      const { take } = need;
      need.tentative = true;
      need.take = (site, context, obtain) =>
        find(site, context).length ? take(site, context, obtain) : obtain(entry, context);
    }
  }
  return declaration;
}

function isPlain(need: Site): boolean {
  return !need.parts && Object.keys(need.options).length === 0;
}

function run(declaration: Declaration, create: (args: unknown[]) => unknown): unknown {
  const context = currentContext();
  return build(newEntry({ declaration, options: {}, target: create, create }, context.container), context);
}

export function construct(declaration: Declaration, target: Constructor): unknown {
  return run(declaration, (args) => new target(...args));
}

export function invoke(declaration: Declaration, target: (...args: unknown[]) => unknown): unknown {
  // The function runs after the wiring, as the caller's own code: it is no injectable, and its result has no owner.
  return target(...(run(declaration, (args) => args) as unknown[]));
}
