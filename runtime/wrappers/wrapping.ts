// A wrapper stands in front of each match of its type, as an entry that needs the match and lives as long as it.
import { siteForEntry } from "../requests/assembly";
import { leavesOf, syntheticSite } from "../requests/combinators";
import { ordered } from "../lists/list";
import { seenFrom } from "../containers/own-singletons";
import { extend } from "../core/join";
import { OVERRIDE, SCOPE } from "../core/format-1";
import type { Container, Entry, ResolutionContext, Query, Registration, RequestOptions, Site } from "../core/format-1";
import { innermost, ownMatches } from "../core/registry";
import { passes } from "../core/selection";
import {
  derive,
  enableOpenRegistrations,
  isOpenKey,
  openKey,
  makeOpen,
  openRegistrationOf,
} from "../open-registrations/open-registrations";
import { wildTypes } from "../wildcards/wild-types";

/** A need of a wrapper, with `inner` in the place of what it wraps. That may be a member of an object. */
function filled(need: Site, inner: Entry): Site {
  if (need.wrapped) return siteForEntry(inner);
  return need.remake && leavesOf(need).some((part) => part.wrapped) ? need.remake((part) => filled(part, inner)) : need;
}

function wrapperRegistration(wrapper: Entry, inner: Entry): Registration {
  const { declaration, options, target, create, alike } = openRegistrationOf(wrapper);
  const { qualifier, namespace, group, primary, fallback, order, meta } = inner.options;
  const core = innermost(inner);
  // A ready value is one instance for as long as it is there.
  const scoped = core.create ? core.options.scoped : core.declaration.file === SCOPE;
  const singleton = core.create ? core.options.singleton : !scoped;
  const { init, dispose } = options;
  return {
    declaration: {
      ...declaration,
      // Selection sees what is wrapped.
      types: inner.declaration.types,
      typeArguments: inner.declaration.typeArguments,
      wraps: undefined,
      wrapper: declaration,
      needs: declaration.needs!.map((need) => need && filled(need, inner)),
    },
    options: { qualifier, namespace, group, primary, fallback, order, meta, singleton, scoped, init, dispose },
    target,
    create,
    alike,
  };
}

/** The wrappers of a type in a container and its ancestors, innermost first. */
function wrappersOf(id: string, container: Container, { options: { namespace }, ancestry }: Query): Entry[] {
  const wrappers: Entry[] = [];
  for (let level: Container | undefined = container; level; level = level.parent) {
    for (const searched of namespace === undefined ? [undefined] : [namespace, undefined]) {
      wrappers.unshift(
        ...ownMatches(level, { id: openKey("Wrapper", id), options: { namespace: searched }, ancestry }),
      );
    }
  }
  return ordered(wrappers);
}

/** A generic wrapper can be closed to each spelling of a type, and goes around a match once. */
function once(wrappers: Entry[]): Entry[] {
  const origins = wrappers.map((wrapper) => wrapper.origin ?? wrapper);
  return wrappers.filter((_wrapper, at) => origins.indexOf(origins[at]) === at);
}

function appliesTo(wrapper: Entry, entry: Entry): boolean {
  const { needs } = (wrapper.declaration.shelved ?? wrapper).declaration;
  const { options } = needs!.flatMap(leavesOf).find((need) => need.wrapped)!;
  return passes(entry, { ...options, namespace: options.namespace ?? wrapper.options.namespace });
}

function wrap(query: Query, container: Container, found: Entry[]): Entry[] | undefined {
  const { id, options } = query;
  if (id === undefined || isOpenKey(id)) return undefined;
  const wrapped = found.map((entry) => {
    const { types, file, wrapper } = entry.declaration;
    // Whoever overrides a type says what a request for it gets.
    if (wrapper || (file === OVERRIDE && types[0] === id)) return entry;
    const matched = types.includes(id) ? [id] : [wildTypes(query, types)[0] ?? id];
    if (options.was) matched.push(options.was);
    const layer = (inner: Entry, each: Entry): Entry => {
      const made = derive(inner, each, () => wrapperRegistration(each, inner));
      // A ready value is shared, but under `ownSingletons` a wrapper of it is not.
      return seenFrom(container, made);
    };
    return once(matched.flatMap((type) => wrappersOf(type, container, query)))
      .filter((each) => appliesTo(each, entry))
      .reduce(layer, entry);
  });
  return wrapped.some((entry, at) => entry !== found[at]) ? wrapped : undefined;
}

/** The values of scopes and the answers of resolvers are no container's matches, and are wrapped at each request. */
function wrapAnswer(site: Site, context: ResolutionContext, found: Entry[]): Entry[] | undefined {
  return found === site.found ? undefined : wrap(site, context.container, found);
}

function register(entry: Entry): void {
  const { wraps, parameters, shelved } = entry.declaration;
  if (wraps && !parameters && !shelved) makeOpen(entry, [openKey("Wrapper", wraps)]);
}

export function enableWrappers(): void {
  enableOpenRegistrations();
  extend("register", "wrappers", register, 1);
  extend("match", "wrappers", wrap);
  extend("answer", "wrappers", wrapAnswer, 2);
}

/** The parameter of a wrapper that takes each match of `id` that passes `options`. */
export function wrapped(id: string, options: RequestOptions = {}): Site {
  enableWrappers();
  // Each entry of the wrapper has a request for what it wraps in this one's place.
  return Object.assign(
    syntheticSite(() => undefined),
    { id, options, wrapped: true },
  );
}
