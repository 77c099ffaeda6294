import { requestFailure } from "./errors";
import { points } from "./extension-points";
import type { Container, Entry, Place, Site } from "./format-1";
import { filedUnder, offered } from "./registry";

/** The entries that a request keeps. The site remembers them until the container or one of its ancestors changes. */
export function find(site: Site, place: Place): Entry[] {
  const { container } = place;
  let epoch = 0;
  for (let level: Container | undefined = container; level; level = level.parent) epoch += level.epoch;
  if (site.container !== container || site.epoch !== epoch) {
    site.found = offered(container, site);
    site.container = container;
    site.epoch = epoch;
    site.volatile = false;
  }
  return points.answer?.(site, place, site.found) ?? site.found;
}

export function notFound(site: Site, place: Place): Error {
  const near: Entry[] = [];
  let empty = " The container is empty.";
  let early = " loadInjectionContainer() has not run: are modules still loading?";
  for (let level: Container | undefined = place.container; level; level = level.parent) {
    near.push(...filedUnder(level, site.id, site.id ? undefined : site.options.qualifier).slice(0, 20));
    if (level.entries.size) empty = "";
    if (level.loaded.size) early = "";
  }
  const fix = near.length ? "Match a candidate's options." : "Register it, or make the request optional.";
  const error = requestFailure("not-found", site, "Nothing provides", near, fix + empty + early);
  return points.explain?.(site, place, error) ?? error;
}
