// A generic injectable serves each type that it can be closed to, with an entry of its own for each list of arguments.
import { leavesOf } from "../requests/combinators";
import { withSites } from "../declarations/declare";
import { failure, typeName } from "../core/errors";
import { extend } from "../core/join";
import type { Container, Declaration, Entry, Query, Site } from "../core/format-1";
import { entriesByKey, newEntry } from "../core/registry";
import { invalidate, globalState } from "../core/global-state";
import { closer } from "../ids/close";
import { argumentsFor, completeArguments, growsWithoutEnd, outerName } from "../ids/match";
import {
  enableOpenRegistrations,
  isOpenKey,
  merged,
  openKey,
  makeOpen,
  openEntries,
  openRegistrationOf,
} from "../open-registrations/open-registrations";
import { enableWrappers } from "../wrappers/wrapping";

/** The templates of the types by which a request finds a generic. A wrapper is no candidate for its own types. */
function templatesOf({ types, wraps }: Declaration): readonly string[] {
  return wraps ? [openKey("Wrapper", wraps)] : types;
}

function isUnmet(bound: string, id: string): boolean {
  return globalState.unmet?.get(bound)?.has(id) ?? false;
}

/** The arguments with which a generic serves a query. One that names no type leaves them all to their defaults. */
function argumentsOf(generic: Declaration, { id, options: { was } }: Query): string[] | undefined {
  const parameters = generic.parameters!;
  if (id === undefined) return generic.wraps ? undefined : completeArguments([], parameters, isUnmet);
  const found = { types: templatesOf(generic), parameters };
  return argumentsFor(found, id, isUnmet) ?? (was ? argumentsFor(found, was, isUnmet) : undefined);
}

/** Notes on each request which closed generics led to it, and refuses a line of them that would never end. */
function extendAncestry({ ancestry = [] }: Query, generic: Declaration, typeArguments: string[]): Query["ancestry"] {
  const line = [...ancestry, { generic, typeArguments }];
  const own = line.filter((link) => link.generic === generic).map((link) => link.typeArguments);
  if (!growsWithoutEnd(own)) return line;
  const steps = own.slice(0, 3).map((args) => closedName(generic, args));
  const fix = "Provide one of these types exactly, or ask for one that does not grow.";
  throw failure("cycle", generic.name, `${generic.name} needs ever larger types: ${steps.join(" -> ")} -> ... ${fix}`);
}

function closedName({ name }: Declaration, args: readonly string[]): string {
  return args.length ? `${name}<${args.map(typeName).join()}>` : name;
}

/** A generic's declaration once it is closed. Requests in its body take their `ancestry` from it. */
export type Closed = Declaration & Pick<Query, "ancestry">;

function close(openEntry: Entry, typeArguments: string[], query: Query): Entry {
  const key = typeArguments.join();
  let entry = openEntry.derived?.get(key);
  if (entry) return entry;

  const registration = openRegistrationOf(openEntry);
  const generic = registration.declaration;
  const ancestry = extendAncestry(query, generic, typeArguments);
  const closed = closer(typeArguments);
  const declaration: Closed = {
    ...generic,
    name: closedName(generic, typeArguments),
    types: generic.types.map((template) => closed(template)),
    wraps: generic.wraps && closed(generic.wraps),
    needs: (generic.closedNeeds?.(closed) as Site[] | undefined) ?? generic.needs,
    parameters: undefined,
    typeArguments,
    ancestry,
  };
  for (const site of (withSites(declaration).needs ?? []).flatMap(leavesOf)) site.ancestry = ancestry;
  entry = Object.assign(newEntry({ ...registration, declaration }, openEntry.container), { origin: openEntry });
  (openEntry.derived ??= new Map()).set(key, entry);
  return entry;
}

const EVERY_GENERIC = /* @__PURE__ */ openKey("Generic", "*");

const openKeys = /* @__PURE__ */ new Map<string | undefined, readonly string[]>();

/** The keys of the generics that may serve an id. Each lookup in each container asks this. */
function openKeysFor(id: string | undefined): readonly string[] {
  let ids = openKeys.get(id);
  if (!ids) {
    // A bare type parameter can be any type, but no wrapper.
    const names =
      id === undefined
        ? ["*"]
        : id.startsWith("typewire#Wrapper<")
          ? [outerName(id)]
          : isOpenKey(id)
            ? []
            : [outerName(id), ""];
    openKeys.set(id, (ids = [...new Set(names)].map((name) => openKey("Generic", name))));
  }
  return ids;
}

function collect(query: Query, container: Container, indexed: Entry[]): Entry[] | undefined {
  const { id, options } = query;
  if (!entriesByKey(container, EVERY_GENERIC).length) return undefined;
  const own = openKeysFor(id);
  const closed: Entry[] = [];
  for (const key of options.was && id !== undefined && own.length
    ? new Set([...own, ...openKeysFor(options.was)])
    : own) {
    if (!entriesByKey(container, key).length) continue;
    const serves = (openEntry: Entry): string[] | undefined =>
      argumentsOf(openEntry.declaration.shelved!.declaration, query);
    const serving = openEntries(container, key, query, (openEntry) => serves(openEntry) !== undefined);
    closed.push(...serving.map((openEntry) => close(openEntry, serves(openEntry)!, query)));
  }
  return merged(container, indexed, closed);
}

function register(entry: Entry): void {
  const { declaration } = entry;
  if (!declaration.parameters || declaration.shelved) return;
  const names = new Set(["*", ...templatesOf(declaration).map(outerName)]);
  makeOpen(
    entry,
    [...names].map((name) => openKey("Generic", name)),
  );
}

/** Turns generics on. The compiler passes the declaration of each through it. */
export function generic(declaration: Declaration): Declaration {
  enableOpenRegistrations();
  if (declaration.wraps) enableWrappers();
  extend("register", "generics", register, 1);
  extend("collect", "generics", collect);
  return declaration;
}

/** Rules out `ids` as arguments for the type parameters whose constraint is `bound`. */
export function unmet(bound: string, ids: readonly string[]): void {
  const all = (globalState.unmet ??= new Map());
  all.set(bound, new Set([...(all.get(bound) ?? []), ...ids]));
  invalidate(globalState.root);
}
