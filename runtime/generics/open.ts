// Requests whose type holds a type parameter.
import { leavesOf, syntheticSite } from "../requests/combinators";
import { failure, typeName } from "../core/errors";
import type { Declaration, ResolutionContext, Site } from "../core/format-1";
import { chain, currentContext, globalState } from "../core/global-state";
import { closer } from "../ids/close";
import type { Close } from "../ids/close";
import { matchId } from "../ids/match";
import type { Closed } from "./closing";

/** The `TypeKey` of a closed type. */
export function typeKey(id: string): Site {
  const key = { id };
  const give = (): unknown => key;
  return syntheticSite(give, () => give);
}

/**
 * A request in the body of a generic class or factory, whose own type is the template `owner`. It takes its type
 * arguments from the injectable under construction, which may be a subclass.
 */
export function open(owner: string, make: (close: Close) => Site): Site {
  const sites = new WeakMap<Declaration, Site | null>();
  const siteOf = (built: Declaration): Site | null => {
    const declaration: Closed = built.wrapper ?? built;
    let site = sites.get(declaration);
    if (site !== undefined) return site;
    const matched = declaration.types.map((id) => matchId(owner, id)).find(Boolean);
    // A factory's type parameters need not all show in its result.
    const isOwner = declaration.ancestry?.at(-1)!.generic.types[0] === owner;
    const args = isOwner ? declaration.typeArguments : matched;
    site = args ? make(closer(args)) : null;
    for (const leaf of site ? leavesOf(site) : []) leaf.ancestry = declaration.ancestry;
    sites.set(declaration, site);
    return site;
  };

  const current = (context: ResolutionContext): Site => {
    const top = globalState.stack.at(-1);
    let site = top && siteOf(top.declaration);
    for (const { declaration } of site ? [] : chain(context).reverse()) site ??= siteOf(declaration);
    if (site) return site;
    const name = typeName(owner).replace(/<.*/, "");
    const fix = "Ask for it with inject(), or take what it needs as a parameter.";
    throw failure("invalid", name, `${name} was not built by the container, so its type arguments are unknown. ${fix}`);
  };

  const site = syntheticSite((_site, context, obtain) => {
    const closed = current(context);
    return closed.take(closed, context, obtain);
  });
  site.get = () => current(currentContext()).get();
  return site;
}
