// The node that stands for each injectable, caller, supply and dead end.
import { typeName } from "../../runtime/core/errors";
import type { InjectableFact, ProjectFacts, SupplyFact } from "../model/facts";
import type { Ask } from "../graph/resolution/requests";
import { askerName, filterNames, lookupName, pathName, placeName, printable } from "../graph/messages/names";
import { lifetime } from "../graph/resolution/wiring";
import type { Node } from "./model";

export type Sketch = Omit<Node, "id" | "problems">;

const typeNames = (types: readonly string[]): string[] => types.map((id) => printable(typeName(id)));

export function injectableNode(facts: ProjectFacts, injectable: InjectableFact): Sketch {
  const { name, at, types, options, unknown, placement, async } = injectable;
  const conditional = unknown.includes("when") || placement !== "module";
  const flags = Object.entries({ async, primary: options.primary, fallback: options.fallback, conditional });
  return {
    kind: "injectable",
    name: printable(name),
    lifetime: lifetime(injectable) ?? "unknown",
    provides: typeNames(types),
    traits: [...flags.filter(([, set]) => set).map(([flag]) => flag), ...filterNames(options)],
    place: placeName(facts, at),
  };
}

export function callerNode(facts: ProjectFacts, ask: Ask): Sketch {
  const named = "asker" in ask.site && ask.site.asker !== undefined;
  const place = named ? placeName(facts, ask.site.at) : pathName(facts, ask.file.file);
  return { kind: "caller", name: askerName(ask), provides: [], traits: [], place };
}

export function supplyNode(facts: ProjectFacts, { kind, at, types, options = {} }: SupplyFact): Sketch {
  const provides = typeNames(types);
  const source = { scoped: "scoped value", expected: "expected", test: "override", resolver: "resolver" }[kind];
  const traits = [source, ...filterNames(options)];
  return { kind: "supply", name: provides[0] ?? source, provides, traits, place: placeName(facts, at) };
}

/** Where a request that no declaration answers ends. */
export function deadEnd({ site, lookup, answer }: Ask): Sketch {
  const absent = "buildable" in site && site.buildable ? "built unregistered" : "optional, not provided";
  const reason = answer.verdict === "open" ? "decided at run time" : lookup.optional ? absent : "not provided";
  return { kind: "nothing", name: lookupName(lookup), provides: [], traits: [reason] };
}
