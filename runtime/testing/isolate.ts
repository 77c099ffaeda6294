import type { Container, Entry } from "../core/format-1";
import { newEntry, registrationOf } from "../core/registry";
import { currentContext } from "../core/global-state";
import { closable, withAncestors, openContainer } from "../containers/containers";
import { runAndClose } from "../disposal/run-and-close";
import { close } from "../disposal/disposal";
import { shareFirstImports, watchFirstImports } from "./first-imports";
import { layersOf, pushLayer } from "./override-stack";

/** Copies a container and its ancestors, with nothing built. `copies` collects each entry's copy. */
function copy(original: Container, copies: Map<Entry, Entry>): Container {
  const container = openContainer(original.parent && copy(original.parent, copies));
  for (const [key, entry] of original.entries) {
    copies.set(entry, newEntry(registrationOf(entry), container));
    container.entries.set(key, copies.get(entry)!);
  }
  original.loaded.forEach((namespace, module) => container.loaded.set(module, namespace));
  container.original = original;
  container.copies = original.copies && new Map();
  container.resolvers = original.resolvers;
  container.hidden = original.hidden && new Set([...original.hidden].flatMap((entry) => copies.get(entry) ?? []));
  for (const { registration, filters } of layersOf(original)) pushLayer(container, registration, filters);
  return container;
}

/**
 * Runs `body` with the same injectables but fresh singletons. All that it overrides or registers is undone, and all
 * that it builds is disposed, when it returns or its promise settles. Concurrent async calls do not see each other. A
 * module that is first imported inside it keeps its top-level declarations afterwards.
 *
 * @example
 * it("mails new users", () => isolate(async () => {
 *   override<Mailer>(fakeMailer);
 *   await inject<Signup>().run();
 * }));
 */
export function isolate<R>(body: () => R): R {
  shareFirstImports();
  const container = copy(currentContext().container, new Map());
  const ancestors = withAncestors(container).slice(1);
  // One list for the copies of all levels: they end together, in the reverse order of construction.
  for (const ancestor of ancestors) ancestor.owned = container.owned;
  const { closed, ...rest } = closable(container);
  const stopWatching = watchFirstImports(container);
  const closeAll = (): void => {
    stopWatching();
    closed();
    for (const ancestor of ancestors) void close(closable(ancestor), true);
  };
  return runAndClose({ ...rest, closed: closeAll }, () => {
    try {
      return body();
    } finally {
      // Before a synchronous body's instances are disposed.
      shareFirstImports();
    }
  });
}
