// Requests for a class that only the run knows, as a framework makes for its controllers. The class is found among
// the registered ones by identity, and so gives the type id that the compiler could not.
import type { InjectOptions } from "../api/types";
import { failure } from "../core/errors";
import type { Container, Entry, Site } from "../core/format-1";
import { currentContext } from "../core/global-state";
import { find } from "../core/lookup";
import { innermost } from "../core/registry";
import { chosen, request } from "../core/site";
import { lazy } from "../lazy/lazy";
import { list } from "../lists/list";
import { construct } from "../requests/construct";
import { dynamic, dynamicList } from "./dynamic";

type Constructor = new (...args: unknown[]) => unknown;

/** The ids of the classes that have been found, so that each is searched for once. */
const knownIds = /* @__PURE__ */ new WeakMap<Constructor, string>();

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

function notRegistered({ name }: Constructor): Error {
  const shown = name || "An anonymous class";
  const fix = "Put @injectable on it, and have a load or an import reach its file. A generic class needs a TypeKey.";
  return failure("not-found", shown, `${shown} is asked for by its class, but is not registered.\n  ${fix}`);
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
  const id = knownIds.get(type) ?? search((entry) => builds(entry, type))?.declaration.types[0];
  if (id !== undefined) knownIds.set(type, id);
  else if (!many && !given.optional && !search((entry) => isOf(entry, type))) throw notRegistered(type);
  const site = (many ? list : request)(id, given);
  // A plan would be kept for nothing.
  site.plan = undefined;
  if (id === undefined) site.keeps = (entry) => isOf(entry, type);
  if (!many) preferExact(site, type);
  return given.lazy ? lazy(site) : site;
}

/** Builds a new instance of a registered class, with the parameters that its declaration wires. */
export function constructByClass(type: Constructor): unknown {
  const entry = search((item) => builds(item, type));
  if (!entry) throw notRegistered(type);
  const { name, file, types, needs } = entry.declaration;
  return construct({ name, file, types, needs }, type);
}
