// What compiled code says in fewer words, since a program has thousands of them and runs most only once, at start-up.
import type { InjectableOptions } from "../api/types";
import { instance } from "../core/build";
import type { Declaration, Entry, ShortDeclaration, Site } from "../core/format-1";
import { registerDeclaration } from "../core/registry";
import { request } from "../core/site";
import { currentContext } from "../core/global-state";

/** One site for all plain requests for a type, so that it is looked up once. */
const sites = /* @__PURE__ */ new Map<string, Site>();

function siteOf(id: string): Site {
  let site = sites.get(id);
  if (!site) {
    sites.set(id, (site = request(id)));
    site.shared = true;
  }
  return site;
}

/**
 * `declareClass` for a top-level class whose first id is its file and its name, and whose needs are plain. It has a
 * `plan` only if it is inert.
 */
export function declare(
  target: ShortDeclaration[0],
  slot: number,
  ids: string | readonly string[],
  needs: (string | Site)[] = [],
  options: InjectableOptions = {},
  plan?: Declaration["plan"],
): Entry {
  const types = typeof ids === "string" ? [ids] : ids;
  for (let at = 0; at < needs.length; at++) {
    const id = needs[at] as string;
    needs[at] = types.includes(id) ? request(id) : siteOf(id);
  }
  const own = types[0];
  const cut = own.indexOf("#");
  const declaration = { name: own.slice(cut + 1), file: own.slice(0, cut), types, slot, needs, plan, inert: true };
  const create = Reflect.construct.bind(null, target);
  return registerDeclaration({ declaration: declaration as Declaration, options, target, create, alike: true });
}

/** A plain request that is made only once, and so has no use for a variable or a plan. */
export function get(id: string): unknown {
  const site = siteOf(id);
  return site.take(site, currentContext(), instance);
}
