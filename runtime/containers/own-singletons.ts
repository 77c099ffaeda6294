// A container with `ownSingletons` answers with a copy of each singleton that it inherits, as if that were its own.
import { InjectionError, queryName } from "../core/errors";
import type { Container, Entry, ResolutionContext, Site } from "../core/format-1";
import { newEntry, lookUp, registrationOf } from "../core/registry";
import { chain } from "../core/global-state";

/** What `child`, which has `copies`, uses for an inherited entry. */
export function copyFor(child: Container, entry: Entry): Entry {
  if (!entry.options.singleton || !entry.create) return entry;
  let copy = child.copies!.get(entry);
  if (!copy) {
    copy = newEntry(registrationOf(entry), child);
    if (entry.inner) Object.assign(copy, { inner: entry.inner, origin: entry.origin });
    child.copies!.set(entry, copy);
  }
  return copy;
}

/** What a request in `container` gets for an entry of it or of an ancestor. */
export function seenFrom(container: Container, entry: Entry): Entry {
  if (container === entry.container || !container.parent) return entry;
  const inherited = seenFrom(container.parent, entry);
  return container.copies ? copyFor(container, inherited) : inherited;
}

/** The error of a parent's singleton that needs what only the child that asked for it has. */
export function explainUnseen(site: Site, context: ResolutionContext, error?: Error): Error | undefined {
  const { asker, container, forSingleton } = context;
  if (!(error instanceof InjectionError) || error.code !== "not-found") return undefined;
  if (!forSingleton || !asker || asker === container || asker.disposed || !lookUp(asker, site).length) return undefined;
  const holder = chain(context).findLast((entry) => entry.options.singleton)?.declaration.name;
  const name = queryName(site);
  const lines = [
    `Nothing provides ${name} in the container that holds singleton ${holder}, though the child that asks has it.`,
    `Create the child with createContainer({ ownSingletons: true }), so that it builds its own ${holder}.`,
    `Chain: ${error.path.slice(-30).join(" -> ")}`,
  ];
  return new InjectionError("not-found", lines.join("\n  "), error.path);
}
