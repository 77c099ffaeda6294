import type { InjectOptions } from "../api/types";
import { queryName } from "../core/errors";
import { extend } from "../core/join";
import { RESOLVER } from "../core/format-1";
import type { Container, Entry, ResolutionContext, Site } from "../core/format-1";
import { newEntry } from "../core/registry";
import { invalidate, currentContext, globalState } from "../core/global-state";

/** The entry of each resolver's answer that is being built, so that one which asks for itself is seen as a cycle. */
function underConstruction({ id, options }: Site, resolver: unknown): Entry | undefined {
  return globalState.stack.find(
    (entry) =>
      entry.target === resolver && entry.declaration.types[0] === id && entry.options.qualifier === options.qualifier,
  );
}

function resolve(site: Site, { container }: ResolutionContext, found: Entry[]): Entry[] {
  if (found.length || site.exact) return found;
  for (let level: Container | undefined = container; level; level = level.parent) {
    for (const resolver of level.resolvers ?? []) {
      // A resolver may answer differently next time.
      site.volatile = true;
      const make = resolver({ ...site.options, id: site.id });
      if (!make) continue;
      const declaration = { name: queryName(site), file: RESOLVER, types: site.id ? [site.id] : [] };
      const registration = { declaration, options: site.options, target: resolver, create: () => make() };
      return [underConstruction(site, resolver) ?? newEntry(registration, container)];
    }
  }
  return [];
}

/**
 * Adds a last resort to the current container, asked when nothing matches a request. It returns a function that makes
 * the instance, or `undefined` to pass. Calling the result of `addResolver` removes the resolver.
 *
 * @example
 * addResolver(({ qualifier }) => (qualifier?.startsWith("env:") ? () => process.env[qualifier.slice(4)] : undefined));
 */
export function addResolver(
  resolver: (request: InjectOptions & { id?: string }) => (() => unknown) | undefined,
): () => void {
  const { container } = currentContext();
  container.refuse?.("add", "a resolver");
  // Wrapped, so that adding one function twice gives two things to remove.
  const added: typeof resolver = (request) => resolver(request);
  // After the values of scopes, since it is the last resort.
  extend("answer", "resolvers", resolve, 1);
  container.resolvers = [...(container.resolvers ?? []), added];
  invalidate(container);
  return () => {
    container.resolvers = container.resolvers?.filter((other) => other !== added);
    invalidate(container);
  };
}
