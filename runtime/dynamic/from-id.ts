// Puts a request together from a type id, as the compiler does from the type.
import { passing } from "../providers/given";
import { passingAsync, promised } from "../providers/async-providers";
import { providers } from "../providers/provider-lists";
import { either, ifProvided, otherwise } from "../requests/combinators";
import { keyed } from "../lists/keyed";
import { list } from "../lists/list";
import { InjectionError, typeName } from "../core/errors";
import type { RequestOptions, Site } from "../core/format-1";
import { request } from "../core/site";
import { lazy } from "../lazy/lazy";
import { provider } from "../providers/provider";
import { closeWildcard } from "../ids/close";
import { membersOf, parse, write } from "../ids/terms";
import { allOf } from "../intersections/intersections";
import { wildcard } from "../wildcards/wildcards";

const PRIMITIVE = /^\(*(string|number|boolean|bigint|symbol|true|false|object)($|\|)|^\(*["\d-]/;
const OPTIONAL = /^\((.*)\|undefined\)$/;

/** A type and the options of the request for it. */
type Requested = readonly [id: string | undefined, options: RequestOptions];

export function leaf(kind: typeof request, id: string | undefined, options: RequestOptions): Site {
  const primitive = id !== undefined && PRIMITIVE.test(id);
  if (options.qualifier === undefined && (id === undefined || primitive)) {
    throw new InjectionError("invalid", `A request for ${typeName(id ?? "no type")} needs a qualifier.`);
  }
  if (options.lazy && primitive) throw new InjectionError("invalid", `A ${typeName(id)} cannot be lazy.`);
  const site = kind(id, options);
  return options.lazy ? lazy(site) : site;
}

/** The request for the part of a type that `part` gives. */
function unwrap([id, options]: Requested, part: (id: string) => string | undefined): Requested | undefined {
  const inner = id && part(id);
  return inner ? [inner, options.was ? { ...options, was: part(options.was) } : options] : undefined;
}

const defined = (id: string): string | undefined => OPTIONAL.exec(id)?.[1];
const notNull = (id: string): string | undefined => /^\((.*)\|null\)$/.exec(id)?.[1];
const element = (id: string): string | undefined => /^(?:Readonly)?Array<(.*)>$/.exec(id)?.[1];
const mapped = (id: string): string | undefined => /^typewire#Keyed<(.*)>$/.exec(id)?.[1];
const provided = (id: string): string | undefined => firstArgument(id, /^typewire#Provider</);
const awaited = (id: string): string | undefined => firstArgument(id, /^Promise</);
const narrowed = (id: string): string | undefined => firstArgument(id, /^(Pick|Omit|Readonly)</);

function firstArgument(id: string, name: RegExp): string | undefined {
  const [first] = name.test(id) ? parse(id).parts : [];
  return first && write(first);
}

/** Has an intersection match what provides each member. */
function withMembers(id: string | undefined): string | undefined {
  const term = id?.startsWith("(") ? parse(id) : undefined;
  return term?.head === "&" ? allOf(id!, membersOf(term, "&").map(write)) : id;
}

/** Has a list match every argument where its type says `any` or `unknown`. */
function withWildcards(id: string | undefined): string | undefined {
  return id && /<.*\b(any|unknown)\b/.test(id) ? wildcard(id, closeWildcard(id, [])) : id;
}

/** The request for `T`, where a `Provider` gives a `Promise<T>` and a `T` can be asked for. */
function promisedBy(requested: Requested): Requested | undefined {
  const inner = unwrap(requested, awaited);
  return inner && (inner[1].qualifier !== undefined || !PRIMITIVE.test(inner[0]!)) ? inner : undefined;
}

/** A Provider for each match, in a list that `finish` may make a map of. */
function providersOf(requested: Requested, finish: (site: Site) => Site): Site {
  const own = finish(providers(listOf(requested)));
  const later = promisedBy(requested);
  return later ? otherwise(own, finish(providers(listOf(later), passingAsync))) : own;
}

function providerOf(requested: Requested, passes: boolean): Site {
  const later = promisedBy(requested);
  if (passes) return later ? passingAsync(requestOf(later)) : passing(requestOf(requested));
  return provider(later ? otherwise(requestOf(requested), promised(requestOf(later))) : requestOf(requested));
}

/** The list of a type. */
export function listOf(requested: Requested): Site {
  const provides = unwrap(requested, provided);
  if (provides) return providersOf(provides, (site) => site);
  const whole = unwrap(requested, defined);
  const [id, options] = whole ? [whole[0], { ...whole[1], holes: true }] : requested;
  return leaf(list, withWildcards(withMembers(id)), options);
}

/** Whether a type allows `undefined`. */
export function isOptional(id: string | undefined): boolean {
  return OPTIONAL.test(id ?? "");
}

/** The request for a type. */
export function requestOf(requested: Requested): Site {
  const [id, options] = requested;
  const own = (): Site => leaf(request, withMembers(id), options);
  let inner: Requested | undefined;
  if ((inner = unwrap(requested, defined))) return requestOf([inner[0], { ...inner[1], optional: true }]);
  if ((inner = unwrap(requested, notNull))) return either(own(), requestOf(inner));
  if ((inner = unwrap(requested, narrowed))) return otherwise(own(), requestOf(inner));
  if ((inner = unwrap(requested, mapped))) {
    const provides = unwrap(inner, provided);
    return provides ? providersOf(provides, keyed) : keyed(listOf(inner));
  }
  if ((inner = unwrap(requested, provided))) {
    // An optional provider is left out as a whole. One that is given never returns `undefined`.
    const site = providerOf([inner[0], { ...inner[1], optional: false }], parse(id!).parts.length > 1);
    return options.optional ? ifProvided(site) : site;
  }
  inner = unwrap(requested, element);
  if (!inner || (PRIMITIVE.test(inner[0]!) && options.qualifier === undefined)) return own();
  return either(own(), listOf(inner));
}
