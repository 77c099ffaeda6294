// Requests whose key or options are known only at run time. They are put together from the type id at each call, as the
// compiler puts the others together from the type.
import type { InjectOptions, TypeKey } from "../api/types";
import { InjectionError, typeName } from "../core/errors";
import type { RequestOptions, Site } from "../core/format-1";
import { request } from "../core/site";
import { either, ifProvided } from "../asking/combinators";
import { lazy } from "../deferred/lazy";
import { list } from "../asking/list";
import { provider } from "../deferred/provider";

/** What the compiler knew of the request. */
type Known = RequestOptions & { id?: string; same?: string };
/** An argument as the user wrote it: a qualifier, a key, a class (whose id is known already) or options. */
type Argument = string | TypeKey<unknown> | InjectOptions | (() => unknown) | undefined;

const PRIMITIVE = /^\(*(string|number|boolean|bigint|symbol|true|false|object)($|\|)|^\(*["\d-]/;

function merge(known: Known, args: Argument[]): Known {
  const merged = { ...known };
  for (const argument of args) {
    if (typeof argument === "string") merged.qualifier ??= argument;
    else if (typeof argument === "object" && argument !== null) {
      // A TypeKey has an `id`; an option set to `undefined` is unset.
      Object.assign(merged, Object.fromEntries(Object.entries(argument).filter(([, value]) => value !== undefined)));
    }
  }
  // A key keeps the id that the first release gave its type, and has today's beside it.
  const { same, ...request } = merged;
  return same ? { ...request, id: same, was: request.id } : request;
}

function leaf(kind: typeof request, id: string | undefined, options: RequestOptions): Site {
  const primitive = id !== undefined && PRIMITIVE.test(id);
  if (options.qualifier === undefined && (id === undefined || primitive)) {
    throw new InjectionError("invalid", `A request for ${typeName(id ?? "no type")} needs a qualifier.`);
  }
  if (options.lazy && primitive) throw new InjectionError("invalid", `A ${typeName(id)} cannot be lazy.`);
  const site = kind(id, options);
  return options.lazy ? lazy(site) : site;
}

const OPTIONAL = /^\((.*)\|undefined\)$/;

/** The request for the part of a type that `pattern` captures. */
function unwrap(pattern: RegExp, id: string | undefined, options: RequestOptions): [string, RequestOptions] | null {
  const inner = id?.match(pattern)?.[1];
  return inner ? [inner, options.was ? { ...options, was: options.was.match(pattern)?.[1] } : options] : null;
}

function listOf(id: string | undefined, options: RequestOptions): Site {
  const defined = unwrap(OPTIONAL, id, options);
  return defined ? leaf(list, defined[0], { ...defined[1], holes: true }) : leaf(list, id, options);
}

/** The request that the compiler makes for a type, by its id. */
export function fromId(id: string | undefined, options: RequestOptions): Site {
  const defined = unwrap(OPTIONAL, id, options);
  if (defined) return fromId(defined[0], { ...defined[1], optional: true });
  const notNull = unwrap(/^\((.*)\|null\)$/, id, options);
  if (notNull) return either(leaf(request, id, options), fromId(...notNull));
  const provided = unwrap(/^typewire#Provider<(.*)>$/, id, options);
  if (provided) {
    // An optional provider is left out as a whole. One that is given never returns `undefined`.
    const site = provider(fromId(provided[0], { ...provided[1], optional: false }));
    return options.optional ? ifProvided(site) : site;
  }
  const element = unwrap(/^(?:Readonly)?Array<(.*)>$/, id, options);
  const own = leaf(request, id, options);
  if (!element || (PRIMITIVE.test(element[0]) && options.qualifier === undefined)) return own;
  return either(own, listOf(...element));
}

/** A site that serves one call: a plan for it would be kept for nothing. */
function once(site: Site): Site {
  site.plan = undefined;
  site.parts?.forEach(once);
  return site;
}

export function dynamic(known: Known, ...args: Argument[]): Site {
  const { id, ...options } = merge(known, args);
  return once(fromId(id, options));
}

export function dynamicList(known: Known, ...args: Argument[]): Site {
  const { id, ...options } = merge(known, args);
  return once(listOf(id, OPTIONAL.test(id ?? "") ? { ...options, optional: true } : options));
}

type Lookup = (id: string | undefined, known?: RequestOptions) => Site;

/** For a request that does not follow from its id. `make` puts it together from a `request` and a `list` that know `args`. */
export function dynamicWith(make: (request: Lookup, list: Lookup) => Site, ...args: Argument[]): Site {
  const knowing =
    (kind: typeof request): Lookup =>
    (id, known = {}) =>
      leaf(kind, id, merge(known, args));
  return once(make(knowing(request), knowing(list)));
}
