// A generic injectable serves each type that it can be closed to, with an entry of its own for each list of arguments.
import { leavesOf } from "../requests/combinators";
import { withSites } from "../declarations/declare";
import { failure, typeName } from "../core/errors";
import { extend } from "../core/extension-points";
import type { Container, Declaration, Entry, Query, Site } from "../core/format-1";
import { filedUnder, newEntry } from "../core/registry";
import { changed, world } from "../core/global-state";
import { closer } from "../ids/close";
import { argumentsFor, completeArguments, growsWithoutEnd, outerName } from "../ids/match";
import {
  enableMatching,
  isShelfId,
  merged,
  shelfId,
  shelve,
  shelves,
  unshelve,
} from "../open-registrations/open-registrations";
import { enableWrappers } from "../wrappers/wrapping";

/** The templates of what a generic is found by. A wrapper is no candidate for its own types. */
function templatesOf({ types, wraps }: Declaration): readonly string[] {
  return wraps ? [shelfId("Wrapper", wraps)] : types;
}

function isUnmet(bound: string, id: string): boolean {
  return world.unmet?.get(bound)?.has(id) ?? false;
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

function close(shelf: Entry, typeArguments: string[], query: Query): Entry {
  const key = typeArguments.join();
  let entry = shelf.derived?.get(key);
  if (entry) return entry;

  const registration = unshelve(shelf);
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
  entry = Object.assign(newEntry({ ...registration, declaration }, shelf.container), { origin: shelf });
  (shelf.derived ??= new Map()).set(key, entry);
  return entry;
}

const EVERY_GENERIC = /* @__PURE__ */ shelfId("Generic", "*");

const shelfIds = /* @__PURE__ */ new Map<string | undefined, readonly string[]>();

/** The shelves of the generics that may serve an id. Each lookup in each container asks this. */
function shelvesFor(id: string | undefined): readonly string[] {
  let ids = shelfIds.get(id);
  if (!ids) {
    // A bare type parameter can be any type, but no wrapper.
    const names =
      id === undefined
        ? ["*"]
        : id.startsWith("typewire#Wrapper<")
          ? [outerName(id)]
          : isShelfId(id)
            ? []
            : [outerName(id), ""];
    shelfIds.set(id, (ids = [...new Set(names)].map((name) => shelfId("Generic", name))));
  }
  return ids;
}

function collect(query: Query, container: Container, filed: Entry[]): Entry[] | undefined {
  const { id, options } = query;
  if (!filedUnder(container, EVERY_GENERIC).length) return undefined;
  const own = shelvesFor(id);
  const closed: Entry[] = [];
  for (const key of options.was && id !== undefined && own.length
    ? new Set([...own, ...shelvesFor(options.was)])
    : own) {
    if (!filedUnder(container, key).length) continue;
    const serves = (shelf: Entry): string[] | undefined => argumentsOf(shelf.declaration.shelved!.declaration, query);
    const serving = shelves(container, key, query, (shelf) => serves(shelf) !== undefined);
    closed.push(...serving.map((shelf) => close(shelf, serves(shelf)!, query)));
  }
  return merged(container, filed, closed);
}

function register(entry: Entry): void {
  const { declaration } = entry;
  if (!declaration.parameters || declaration.shelved) return;
  const names = new Set(["*", ...templatesOf(declaration).map(outerName)]);
  shelve(
    entry,
    [...names].map((name) => shelfId("Generic", name)),
  );
}

/** Turns generics on. The compiler passes the declaration of each through it. */
export function generic(declaration: Declaration): Declaration {
  enableMatching();
  if (declaration.wraps) enableWrappers();
  extend("register", "generics", register, 1);
  extend("collect", "generics", collect);
  return declaration;
}

/** Rules out `ids` as arguments for the type parameters whose constraint is `bound`. */
export function unmet(bound: string, ids: readonly string[]): void {
  const all = (world.unmet ??= new Map());
  all.set(bound, new Set([...(all.get(bound) ?? []), ...ids]));
  changed(world.root);
}
