// The declarations that compiled code makes.
import type { InjectableOptions } from "../api/types";
import type { Declaration, Entry, Registration } from "../core/format-1";
import { registerDeclaration, ownValue, readyValue } from "../core/registry";
import { request } from "../core/site";
import { enableTracing } from "../tracing/stacked";

/** Compiled code writes a plain need as its type id. This puts a site in its place. */
export function withSites(declaration: Declaration): Declaration {
  (declaration.needs as unknown[] | undefined)?.forEach((need, at, needs) => {
    if (typeof need === "string") needs[at] = request(need);
  });
  return declaration;
}

function declare(registration: Registration): Entry {
  withSites(registration.declaration);
  enableTracing();
  return registerDeclaration(registration);
}

export function declareClass<C extends new (...args: unknown[]) => unknown>(
  declaration: Declaration,
  target: C,
  options: InjectableOptions = {},
): C {
  // Unlike an arrow, a bound built-in adds no frame to each link of a chain.
  declare({ declaration, options, target, create: Reflect.construct.bind(null, target), alike: true });
  return target;
}

export function declareFunction(
  declaration: Declaration,
  target: (...args: unknown[]) => unknown,
  options: InjectableOptions = {},
): void {
  declare({ declaration, options, target, create: Reflect.apply.bind(null, target, undefined) });
}

export function declareValue(declaration: Declaration, target: unknown, options: InjectableOptions = {}): void {
  ownValue(declare({ declaration, options, ...readyValue(target) }));
}
