import { cycle } from "./build";
import { requestFailure } from "./errors";
import { points } from "./extension-points";
import type { Container, Entry, ResolutionContext, Site } from "./format-1";
import { entriesByKey, innermost, lookUp } from "./registry";
import { chain, globalState } from "./global-state";

/** The entries that a request keeps. The site remembers them until the container or one of its ancestors changes. */
export function find(site: Site, context: ResolutionContext): Entry[] {
  const { container } = context;
  let epoch = 0;
  for (let level: Container | undefined = container; level; level = level.parent) epoch += level.epoch;
  if (site.container !== container || site.epoch !== epoch) {
    site.epoch = -1;
    site.found = lookUp(container, site);
    site.epoch = epoch;
    site.volatile = false;
  }
  const asker = askerAmong(site.found, site, context);
  const found = asker ? others(asker, site, container) : site.found;
  return points.answer?.(site, context, found) ?? found;
}

/** The injectable whose construction makes this request, if it is among the request's own matches. */
function askerAmong(found: Entry[], site: Site, context: ResolutionContext): Entry | undefined {
  const { container, task } = context;
  const { stack } = globalState;
  let asker = stack.length ? stack[stack.length - 1] : task?.entry;
  if (!asker || site.deferred || (asker.busy ?? task?.container) !== container) return undefined;
  if (!asker.declaration.name) asker = chain(context).at(-1) ?? asker;
  for (let at = 0; at < found.length; at++) if (innermost(found[at]).declaration === asker.declaration) return asker;
  return undefined;
}

/** An injectable never matches its own eager request, so it can take the others of its type. */
function others({ declaration }: Entry, site: Site, container: Container): Entry[] {
  const keeps = (entry: Entry): boolean =>
    innermost(entry).declaration !== declaration && (site.keeps?.(entry) ?? true);
  const found = lookUp(container, { ...site, keeps });
  const holds = (need?: Site): boolean | undefined => need === site || need?.parts?.some(holds);
  // A request in a function may have other callers, but a parameter's is always the same injectable's.
  if (!site.shared && declaration.needs?.some(holds)) site.found = found;
  else site.volatile = true;
  return found;
}

export function notFound(site: Site, context: ResolutionContext): Error {
  const asker = askerAmong(lookUp(context.container, site), site, context);
  if (asker) return cycle(asker);
  const near: Entry[] = [];
  let empty = " The container is empty.";
  let early = " loadInjectionContainer() has not run: are modules still loading?";
  for (let level: Container | undefined = context.container; level; level = level.parent) {
    near.push(...entriesByKey(level, site.id, site.id ? undefined : site.options.qualifier).slice(0, 20));
    if (level.entries.size) empty = "";
    if (level.loaded.size) early = "";
  }
  const fix = near.length ? "Match a candidate's options." : "Register it, or make the request optional.";
  const error = requestFailure("not-found", site, "Nothing provides", near, fix + empty + early);
  return points.explain?.(site, context, error) ?? error;
}
