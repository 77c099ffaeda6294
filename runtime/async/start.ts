import { instanceAsync } from "./async";
import { InjectionError } from "../core/errors";
import { points } from "../core/extension-points";
import type { Container, Entry, ResolutionContext } from "../core/format-1";
import { matches, withDerived } from "../core/registry";
import { invalidate, currentContext } from "../core/global-state";
import { withAncestors } from "../containers/containers";
import { seenFrom } from "../containers/own-singletons";
import { disposeAll, throwTogether } from "../disposal/disposal";
import { derivedSingletons } from "./derived-singletons";

/** Whether any request could get a singleton. A fallback or an overridden one may have lost to another. */
function wanted(entry: Entry, container: Container): boolean {
  const { options, declaration } = entry;
  if (entry.origin || (!options.fallback && !container.match)) return true;
  // An async factory cannot be built on demand later, so only the loss of its own type rules it out.
  const types = declaration.async ? declaration.types.slice(0, 1) : declaration.types;
  return types.every((id) => matches(container, { id, options }).includes(entry));
}

/** Builds entries side by side, and gives the error of each that failed. */
async function attempt(entries: readonly Entry[], context: ResolutionContext): Promise<Map<Entry, unknown>> {
  const results = await Promise.allSettled(
    entries.map(async (entry) => {
      if (entry.options.when && !points.admit!(entry)) return;
      const used = seenFrom(context.container, entry);
      if (wanted(used, context.container)) await instanceAsync(used, context);
    }),
  );
  return new Map(results.flatMap((result, at) => (result.status === "rejected" ? [[entries[at], result.reason]] : [])));
}

/**
 * A plain `inject` in a constructor, a factory or a `when` cannot be seen ahead and cannot wait. So the async factories
 * go first, and one that such a request fails is tried again once others are built. Gives the errors that remain.
 */
async function buildAll(
  entries: readonly Entry[],
  derived: () => Entry[],
  context: ResolutionContext,
): Promise<unknown[]> {
  let next = entries.filter((entry) => entry.declaration.async);
  let round = 0;
  const isAsync = (entry: Entry): boolean | undefined => entry.declaration.async;
  // Finding the wrappers and the closed generics runs `when`s, which may need the async factories.
  const later = [() => derived().filter(isAsync), () => [...entries.filter((entry) => !isAsync(entry)), ...derived()]];
  for (;;) {
    const failed = await attempt(next, context);
    const errors = [...failed.values()];
    const real = errors.filter((error) => !(error instanceof InjectionError && error.code === "async"));
    if (real.length) return real;
    if (failed.size && failed.size < next.length) next = [...failed.keys()];
    else if (round < later.length) next = [...new Set([...later[round++](), ...failed.keys()])];
    else return errors;
  }
}

/**
 * Builds every singleton, concurrently where they are async. After it, plain `inject` serves them all. If one fails,
 * it disposes what it built and rejects; it can then be called again.
 *
 * @example
 * await startContainer();
 * inject<Db>().query("select 1");
 */
export async function startContainer(): Promise<void> {
  const context = currentContext();
  const containers = withAncestors(context.container);
  if (containers.some((container) => container.disposed)) {
    throw new InjectionError("disposed", "Cannot start a container that is disposed.");
  }
  const ownedBefore = new Set(containers.flatMap((container) => container.owned));
  const registered = containers.flatMap((container) => [...container.entries.values()]);
  const unbuilt = registered.filter((entry) => entry.options.singleton && !seenFrom(context.container, entry).ready);
  const allEntries = (): Entry[] =>
    withDerived(containers.flatMap(({ entries, copies }) => [...entries.values(), ...(copies?.values() ?? [])]));
  const readyBefore = new Set(allEntries().filter((entry) => entry.ready));

  const failures = await buildAll(unbuilt, () => derivedSingletons(context.container, registered), context);
  if (!failures.length) return;

  const errors: unknown[] = [];
  for (const container of containers) {
    const { owned } = container;
    // In place: the containers of an `isolate` share one list.
    const all = owned.splice(0);
    for (const item of all) if (ownedBefore.has(item)) owned.push(item);
    const built = all.filter((item) => !ownedBefore.has(item));
    await disposeAll(built, container, false, errors);
  }
  for (const entry of allEntries()) {
    if (entry.create && !readyBefore.has(entry)) Object.assign(entry, { ready: false, value: undefined });
  }
  containers.forEach(invalidate);
  throwTogether(errors, failures[0]);
}
