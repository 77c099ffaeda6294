import { instanceAsync } from "../asking/async";
import { InjectionError } from "../core/errors";
import type { Container, Entry } from "../core/model";
import { matches } from "../core/registry";
import { changed, here, world } from "../core/world";
import { lineage } from "./containers";
import { disposeAll, throwTogether } from "./disposal";

/** False for a singleton that nothing would get: `when` fails, or a fallback or an overridden one has lost its place. */
function wanted(entry: Entry, container: Container): boolean {
  const { options, declaration } = entry;
  if (options.when && !world.exists!(entry)) return false;
  if (!options.fallback && !container.match) return true;
  // An async factory cannot be built on demand later, so only the loss of its own type rules it out.
  const types = declaration.async ? declaration.types.slice(0, 1) : declaration.types;
  return types.every((id) => matches(container, { id, options }).includes(entry));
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
  const place = here();
  const containers = lineage(place.container);
  if (containers.some((container) => container.disposed)) {
    throw new InjectionError("disposed", "Cannot start a container that is disposed.");
  }
  const ownedBefore = new Set(containers.flatMap((container) => container.owned));
  const unbuilt = containers
    .flatMap((container) => [...container.entries.values()])
    .filter((entry) => entry.options.singleton && !entry.ready);

  const results = await Promise.allSettled(
    unbuilt.map(async (entry) => wanted(entry, place.container) && instanceAsync(entry, place)),
  );
  const failed = results.find((result) => result.status === "rejected");
  if (!failed) return;

  const errors: unknown[] = [];
  for (const container of containers) {
    const built = container.owned.filter((item) => !ownedBefore.has(item));
    container.owned = container.owned.filter((item) => ownedBefore.has(item));
    await disposeAll(built, false, errors);
  }
  for (const entry of unbuilt) Object.assign(entry, { ready: false, value: undefined });
  containers.forEach(changed);
  throwTogether(errors, failed.reason);
}
