// Puts a request together from a type id, as the compiler does from the type.
import { passing } from "../arguments/given";
import { providers } from "../arguments/providers";
import { either, ifProvided, otherwise } from "../asking/combinators";
import { keyed } from "../asking/keyed";
import { list } from "../asking/list";
import { InjectionError, typeName } from "../core/errors";
import type { RequestOptions, Site } from "../core/format-1";
import { request } from "../core/site";
import { lazy } from "../deferred/lazy";
import { provider } from "../deferred/provider";
import { membersOf, parse, write } from "../ids/terms";
import type { Term } from "../ids/terms";
import { allOf } from "../matching/intersections";
import { wildcard } from "../matching/wildcards";

const PRIMITIVE = /^\(*(string|number|boolean|bigint|symbol|true|false|object)($|\|)|^\(*["\d-]/;
const OPTIONAL = /^\((.*)\|undefined\)$/;

/** A type and the options of the request for it. */
type Asked = readonly [id: string | undefined, options: RequestOptions];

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
function unwrap([id, options]: Asked, part: (id: string) => string | undefined): Asked | undefined {
  const inner = id && part(id);
  return inner ? [inner, options.was ? { ...options, was: part(options.was) } : options] : undefined;
}

const defined = (id: string): string | undefined => OPTIONAL.exec(id)?.[1];
const notNull = (id: string): string | undefined => /^\((.*)\|null\)$/.exec(id)?.[1];
const element = (id: string): string | undefined => /^(?:Readonly)?Array<(.*)>$/.exec(id)?.[1];
const mapped = (id: string): string | undefined => /^typewire#Keyed<(.*)>$/.exec(id)?.[1];
const provided = (id: string): string | undefined => firstArgument(id, /^typewire#Provider</);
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
  if (!id || !/<.*\b(any|unknown)\b/.test(id)) return id;
  let count = 0;
  const open = ({ head, parts }: Term): Term => ({
    head: head === "any" || head === "unknown" ? `#${count++}` : head,
    parts: parts.map(open),
  });
  const template = write(open(parse(id)));
  return count ? wildcard(id, template) : id;
}

/** The list of a type. */
export function listOf(asked: Asked): Site {
  const provides = unwrap(asked, provided);
  if (provides) return providers(listOf(provides));
  const whole = unwrap(asked, defined);
  const [id, options] = whole ? [whole[0], { ...whole[1], holes: true }] : asked;
  return leaf(list, withWildcards(withMembers(id)), options);
}

/** Whether a type allows `undefined`. */
export function isOptional(id: string | undefined): boolean {
  return OPTIONAL.test(id ?? "");
}

/** The request for a type. */
export function requestOf(asked: Asked): Site {
  const [id, options] = asked;
  const own = (): Site => leaf(request, withMembers(id), options);
  let inner: Asked | undefined;
  if ((inner = unwrap(asked, defined))) return requestOf([inner[0], { ...inner[1], optional: true }]);
  if ((inner = unwrap(asked, notNull))) return either(own(), requestOf(inner));
  if ((inner = unwrap(asked, narrowed))) return otherwise(own(), requestOf(inner));
  if ((inner = unwrap(asked, mapped))) return keyed(listOf(inner));
  if ((inner = unwrap(asked, provided))) {
    // An optional provider is left out as a whole. One that is given never returns `undefined`.
    const one = requestOf([inner[0], { ...inner[1], optional: false }]);
    const site = parse(id!).parts.length > 1 ? passing(one) : provider(one);
    return options.optional ? ifProvided(site) : site;
  }
  inner = unwrap(asked, element);
  if (!inner || (PRIMITIVE.test(inner[0]!) && options.qualifier === undefined)) return own();
  return either(own(), listOf(inner));
}
