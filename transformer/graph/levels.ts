// What the `graph` option makes of the check.
import type { ProjectFacts } from "../model/facts";
import type { PluginOptions } from "../model/plugin-options";
import type { Problem } from "../model/problems";
import type { BindingGraph } from "./binding-graph";
import { checkRules, checkImports } from "./check";

type Level = PluginOptions["graph"];

/** Whether every rule applies. By default most do not in a library, since its consumer may supply what it lacks. */
export function isChecked(facts: ProjectFacts, level: Level): boolean {
  return level ? level !== "off" : facts.files.some((file) => file.loads.length);
}

/** The findings of a project. Under `"strict"` it is for the caller to make errors of those that are marked so. */
export function checkAtLevel(graph: BindingGraph, level: Level): Problem[] {
  if (!isChecked(graph.facts, level)) return level ? [] : checkImports(graph);
  return checkRules(graph).map((problem) => (level === "warn" ? { ...problem, severity: "warning" } : problem));
}
