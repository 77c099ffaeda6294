// Requests whose key or options are known only at run time. Their site is put together at each call.
import type { InjectOptions, TypeKey } from "../api/types";
import { list } from "../lists/list";
import type { RequestOptions, Site } from "../core/format-1";
import { request } from "../core/site";
import { isOptional, leaf, listOf, requestOf } from "./from-id";

/** What the compiler knew of the request. */
type Known = RequestOptions & { id?: string; same?: string };
/** An argument as the user wrote it: a qualifier, a key, a class (whose id is known already) or options. */
type Argument = string | TypeKey<unknown> | InjectOptions | (() => unknown) | undefined;

function merge(known: Known, args: Argument[]): Known {
  const merged = { ...known };
  for (const argument of args) {
    if (typeof argument === "string") merged.qualifier ??= argument;
    else if (typeof argument === "object" && argument !== null) {
      // A TypeKey has an `id`; an option set to `undefined` is unset.
      Object.assign(merged, Object.fromEntries(Object.entries(argument).filter(([, value]) => value !== undefined)));
    }
  }
  // A key's `id` is its type as written, and `same` is the canonical id where that differs.
  const { same, ...request } = merged;
  return same ? { ...request, id: same, was: request.id } : request;
}

/** A site that serves one call: a plan for it would be kept for nothing. */
function once(site: Site): Site {
  site.plan = undefined;
  site.parts?.forEach(once);
  return site;
}

export function dynamic(known: Known, ...args: Argument[]): Site {
  const { id, ...options } = merge(known, args);
  return once(requestOf([id, options]));
}

export function dynamicList(known: Known, ...args: Argument[]): Site {
  const { id, ...options } = merge(known, args);
  return once(listOf([id, isOptional(id) ? { ...options, optional: true } : options]));
}

type Lookup = (id: string | undefined, known?: RequestOptions) => Site;

/**
 * For a request that does not follow from its id. `make` puts it together from a `request` and a `list` that know
 * `args`.
 */
export function dynamicWith(make: (request: Lookup, list: Lookup) => Site, ...args: Argument[]): Site {
  const knowing =
    (kind: typeof request): Lookup =>
    (id, known = {}) =>
      leaf(kind, id, merge(known, args));
  return once(make(knowing(request), knowing(list)));
}
