// Requests for a class that only the run knows, as a framework makes for its controllers. The class is found among
// the registered ones by identity, and so gives the type id that the compiler could not.
import type { InjectOptions } from "../api/types";
import { failure } from "../core/errors";
import type { Container, Declaration, Entry, Site } from "../core/format-1";
import { currentContext } from "../core/global-state";
import { find } from "../core/lookup";
import { innermost } from "../core/registry";
import { chosen, request } from "../core/site";
import { withSites } from "../declarations/declare";
import { closeId, closer, closeWildcard } from "../ids/close";
import { lazy } from "../lazy/lazy";
import { list } from "../lists/list";
import { construct } from "../requests/construct";
import { wildcard } from "../wildcards/wildcards";
import { dynamic, dynamicList } from "./dynamic";

type Constructor = new (...args: unknown[]) => unknown;

/** The declarations of the classes that have been found, so that each is searched for once. */
const known = /* @__PURE__ */ new WeakMap<Constructor, Declaration>();

/** The first entry of the current container or of an ancestor that passes a test. */
function search(test: (entry: Entry) => boolean): Entry | undefined {
  for (let level: Container | undefined = currentContext().container; level; level = level.parent) {
    for (const entry of level.entries.values()) if (test(entry)) return entry;
  }
  return undefined;
}

/** Whether an entry builds instances of exactly this class. A value that is the class itself does not. */
function builds(entry: Entry, type: Constructor): boolean {
  return entry.target === type && entry.create !== undefined;
}

/** Whether an entry is visibly of a class: it builds the class or a subclass, or it is an instance. */
function isOf(entry: Entry, type: Constructor): boolean {
  const { target, create } = innermost(entry);
  const sample: unknown = create ? (target as Constructor | undefined)?.prototype : target;
  return sample === type.prototype || Object.prototype.isPrototypeOf.call(type.prototype, sample as object);
}

function isWrapper({ declaration }: Entry): boolean {
  return declaration.wraps !== undefined;
}

function notRegistered(type: Constructor): Error {
  const shown = type.name || "An anonymous class";
  const [fault, fix] = search((entry) => builds(entry, type))
    ? ["is registered only as a wrapper", "Ask for the type that it wraps."]
    : ["is not registered", "Put @injectable on it, and have a load or an import reach its file."];
  return failure("not-found", shown, `${shown} is asked for by its class, but ${fault}.\n  ${fix}`);
}

/** A class has no type arguments at run time. Each is its default, or else `unknown` if no need depends on it. */
function closedByDefault({ name, file, types, needs, parameters, closedNeeds }: Declaration): Declaration {
  const typeArguments: string[] = [];
  const defaults: (string | undefined)[] = [];
  for (const { default: template } of parameters!) {
    typeArguments.push(template ? closeId(template, typeArguments) : "unknown");
    defaults.push(template && closeId(template, defaults));
  }
  const close = closer(typeArguments);
  const closeNeed: typeof close = (template, wild) => {
    if (closeId(template, defaults) === close(template)) return close(template, wild);
    const fault = `${name} is asked for by its class, but its parameters need a type argument.`;
    const fix = `Ask for ${name}<...> by its type or a TypeKey, or give each type parameter a default.`;
    throw failure("invalid", name, `${fault}\n  ${fix}`);
  };
  return withSites({
    name,
    file,
    types: types.map((template) => close(template)),
    needs: (closedNeeds?.(closeNeed) as Site[] | undefined) ?? needs,
    typeArguments,
  });
}

/** The declaration with which a class is registered. That of a generic is held by an entry that builds nothing. */
function declarationOf(type: Constructor): Declaration | undefined {
  const entry = search((item) => builds(item, type) && !isWrapper(item));
  return entry && (entry.declaration.shelved ?? entry).declaration;
}

/** The id by which to ask for a registered class. A list takes a generic with any argument that has no default. */
function idOf(declaration: Declaration, many: boolean): string {
  if (!declaration.parameters) return declaration.types[0];
  const { types, typeArguments } = closedByDefault(declaration);
  return many ? wildcard(types[0], closeWildcard(declaration.types[0], typeArguments!)) : types[0];
}

/** Where a class and its subclass are both registered and neither is primary, the class itself is meant. */
function preferExact(site: Site, type: Constructor): void {
  const { take } = site;
  site.take = (self, context, obtain) => {
    const found = find(self, context);
    const exact = chosen(self, found) ? [] : found.filter((entry) => builds(innermost(entry), type));
    return exact.length === 1 ? obtain(exact[0], context) : take(self, context, obtain);
  };
}

/** The site of one request whose subject may be a class. Any other subject is a qualifier or a key. */
export function byClass(many: boolean, subject: unknown, given: InjectOptions = {}): Site {
  if (typeof subject !== "function") return (many ? dynamicList : dynamic)({}, subject as string, given);
  const type = subject as Constructor;
  const declaration = known.get(type) ?? declarationOf(type);
  const mayServe = (entry: Entry): boolean => isOf(entry, type) && !isWrapper(entry);
  if (declaration) known.set(type, declaration);
  else if (!many && !given.optional && !search(mayServe)) throw notRegistered(type);
  const id = declaration && idOf(declaration, many);
  const site = (many ? list : request)(id, given);
  // A plan would be kept for nothing.
  site.plan = undefined;
  if (id === undefined) site.keeps = (entry) => isOf(entry, type);
  if (!many) preferExact(site, type);
  return given.lazy ? lazy(site) : site;
}

/** Builds a new instance of a registered class, with the parameters that its declaration wires. */
export function constructByClass(type: Constructor): unknown {
  const declaration = declarationOf(type);
  if (!declaration) throw notRegistered(type);
  if (declaration.parameters) return construct(closedByDefault(declaration), type);
  const { name, file, types, needs } = declaration;
  return construct({ name, file, types, needs }, type);
}
