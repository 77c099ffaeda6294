// The node that stands for each injectable, caller, supply and dead end.
import { typeName } from "../../runtime/core/errors";
import { closeId } from "../../runtime/ids/close";
import type { InjectableFact, ProjectFacts, SupplyFact } from "../model/facts";
import type { Dependency } from "../graph/resolution/dependencies";
import { requesterName, filterNames, lookupName, pathName, placeName, printable } from "../graph/messages/names";
import { parametersOf } from "../graph/resolution/request-parts";
import { lifetime } from "../graph/binding-graph";
import type { Node } from "./model";

export type Sketch = Omit<Node, "id" | "problems">;

/** `+` is no id: it marks where those of the first release end. */
const typeNames = (types: readonly string[]): string[] =>
  types.filter((id) => id !== "+").map((id) => printable(typeName(id)));

/** What composition adds to the options of an injectable, in words. */
function roles(injectable: InjectableFact): string[] {
  const { wraps, alias, generic } = injectable;
  const given = parametersOf(injectable, "given").map(({ name }) => printable(name));
  return [
    ...(wraps === undefined ? [] : [`wraps ${spelled([wraps], generic)}`]),
    ...(alias === undefined ? [] : [`alias of ${typeNames([alias])}`]),
    ...(given.length ? [`given ${given.join(" and ")}`] : []),
  ];
}

/** The names of types, with those of the type parameters in a template. */
function spelled(types: readonly string[], generic: InjectableFact["generic"]): string[] {
  const names = generic?.parameters.map(({ name }) => name);
  return typeNames(names ? types.map((id) => closeId(id, names)) : types);
}

/** A wrapper that is not `inUse` has no lifetime yet, and an alias has none of its own. */
export function injectableNode(facts: ProjectFacts, injectable: InjectableFact, inUse: boolean): Sketch {
  const { name, at, types, options, unknown, placement, async, generic, resource, wraps, alias } = injectable;
  const conditional = unknown.includes("when") || placement !== "module";
  const flags = Object.entries({
    generic,
    resource,
    async,
    primary: options.primary,
    fallback: options.fallback,
    conditional,
  });
  return {
    kind: "injectable",
    name: printable(name),
    lifetime: alias !== undefined || (wraps !== undefined && !inUse) ? undefined : (lifetime(injectable) ?? "unknown"),
    provides: spelled(types, generic),
    traits: [...roles(injectable), ...flags.filter(([, set]) => set).map(([flag]) => flag), ...filterNames(options)],
    place: placeName(facts, at),
  };
}

export function callerNode(facts: ProjectFacts, dependency: Dependency): Sketch {
  const named = "asker" in dependency.site && dependency.site.asker !== undefined;
  const place = named ? placeName(facts, dependency.site.at) : pathName(facts, dependency.file.file);
  return { kind: "caller", name: requesterName(dependency), provides: [], traits: [], place };
}

export function supplyNode(facts: ProjectFacts, { kind, at, types, options = {} }: SupplyFact): Sketch {
  const provides = typeNames(types);
  const binding = { scoped: "scoped value", expected: "expected", test: "override", resolver: "resolver" }[kind];
  const traits = [binding, ...filterNames(options)];
  return { kind: "supply", name: provides[0] ?? binding, provides, traits, place: placeName(facts, at) };
}

/** Where a request that no declaration answers ends. */
export function deadEnd({ site, lookup, resolution }: Dependency): Sketch {
  const absent = "buildable" in site && site.buildable ? "built unregistered" : "optional, not provided";
  const reason = resolution.verdict === "open" ? "decided at run time" : lookup.optional ? absent : "not provided";
  return { kind: "nothing", name: lookupName(lookup), provides: [], traits: [reason] };
}
