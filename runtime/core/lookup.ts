import { requestFailure } from "./errors";
import type { Container, Entry, Place, Site } from "./model";
import { filedUnder, matches } from "./registry";
import { world } from "./world";

/** The entries that a request keeps. The site remembers them until the container or one of its ancestors changes. */
export function find(site: Site, place: Place): Entry[] {
  const { container } = place;
  let epoch = 0;
  for (let level: Container | undefined = container; level; level = level.parent) {
    if (level.disposed)
      throw requestFailure("disposed", site, "A disposed container got a request for", [], "Ask sooner.");
    epoch += level.epoch;
  }
  let { found } = site;
  if (site.container !== container || site.epoch !== epoch) {
    site.found = found = matches(container, site);
    site.container = container;
    site.epoch = epoch;
    site.volatile = false;
    const asker = world.stack.at(-1);
    for (const entry of asker ? found : []) {
      // An ancestor's entry must not keep a child container alive.
      if (entry.container === asker!.container) (asker!.uses ??= new Set()).add(entry);
    }
  }
  if (world.supply) found = world.supply(site, place, found);
  if (!found.length && world.resolve) found = world.resolve(site, place);
  world.seen?.(found);
  return found;
}

export function notFound(site: Site, place: Place): Error {
  const near: Entry[] = [];
  let size = 0;
  let loaded = 0;
  for (let level: Container | undefined = place.container; level; level = level.parent) {
    near.push(...filedUnder(level, site.id, site.id ? undefined : site.options.qualifier).slice(0, 20));
    size += level.entries.size;
    loaded += level.loaded.size;
  }
  const fix = near.length ? "Match a candidate's options." : "Register it, or make the request optional.";
  const empty = size ? "" : " The container is empty.";
  const early = loaded ? "" : " loadInjectionContainer() has not run: are modules still loading?";
  return (
    world.unsupplied?.(site, place) ?? requestFailure("not-found", site, "Nothing provides", near, fix + empty + early)
  );
}
