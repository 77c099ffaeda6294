// Requests whose key or options are known only at run time. They are put together from the type id at each call, as the
// compiler puts the others together from the type.
import type { InjectOptions, TypeKey } from "../api/types";
import { InjectionError, typeName } from "../core/errors";
import type { Site } from "../core/format-1";
import { request } from "../core/site";
import { either, ifProvided } from "./combinators";
import { lazy } from "./lazy";
import { list } from "./list";
import { provider } from "./provider";

/** What the compiler knew of the request. */
type Known = InjectOptions & { id?: string };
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
  return merged;
}

function leaf(kind: typeof request, id: string | undefined, options: InjectOptions): Site {
  const primitive = id !== undefined && PRIMITIVE.test(id);
  if (options.qualifier === undefined && (id === undefined || primitive)) {
    throw new InjectionError("invalid", `A request for ${typeName(id ?? "no type")} needs a qualifier.`);
  }
  if (options.lazy && primitive) throw new InjectionError("invalid", `A ${typeName(id)} cannot be lazy.`);
  const site = kind(id, options);
  return options.lazy ? lazy(site) : site;
}

function fromId(id: string | undefined, options: InjectOptions): Site {
  const inner = (pattern: RegExp): string | undefined => id?.match(pattern)?.[1];
  const defined = inner(/^\((.*)\|undefined\)$/);
  if (defined) return fromId(defined, { ...options, optional: true });
  const notNull = inner(/^\((.*)\|null\)$/);
  if (notNull) return either(leaf(request, id, options), fromId(notNull, options));
  const provided = inner(/^typewire#Provider<(.*)>$/);
  if (provided) {
    // An optional provider is left out as a whole. One that is given never returns `undefined`.
    const site = provider(fromId(provided, { ...options, optional: false }));
    return options.optional ? ifProvided(site) : site;
  }
  const element = inner(/^(?:Readonly)?Array<(.*)>$/);
  const own = leaf(request, id, options);
  if (!element || (PRIMITIVE.test(element) && options.qualifier === undefined)) return own;
  return either(own, leaf(list, element, options));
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
  return once(leaf(list, id, options));
}
