// What every host runs: analysis, then the graph check, then the edits.
import { analyseProject } from "./analysis";
import type { Compiler } from "./compiler/compiler";
import { editsOf } from "./emit/edits";
import type { EmitTarget } from "./emit/target";
import { checkGraph } from "./graph";
import type { Edit } from "./model/edits";
import type { ProjectFacts } from "./model/facts";
import { byCodeUnit } from "./model/paths";
import type { PluginOptions } from "./model/plugin-options";
import type { Problem } from "./model/problems";

export interface Wiring {
  readonly facts: ProjectFacts;
  /** Sorted by file and position. */
  readonly problems: readonly Problem[];
  /** The edits of the file at a path. There are none for a file that uses nothing of typewire. */
  editsFor(file: string): readonly Edit[];
}

function graphProblems(facts: ProjectFacts, { graph }: PluginOptions): Problem[] {
  // A library's consumer may supply what the library lacks.
  const level = graph ?? (facts.files.some((file) => file.loads.length) ? "error" : "off");
  if (level === "off") return [];
  return checkGraph(facts).map((problem) => (level === "warn" ? { ...problem, severity: "warning" } : problem));
}

function byPlace(a: Problem, b: Problem): number {
  return byCodeUnit(a.at?.file ?? "", b.at?.file ?? "") || (a.at?.start ?? 0) - (b.at?.start ?? 0);
}

export function wire(compiler: Compiler, options: PluginOptions, target: EmitTarget = {}): Wiring {
  const { facts, problems, changes } = analyseProject(compiler);
  const { caseSensitive, settings } = compiler;
  const edits = new Map<string, readonly Edit[]>();
  return {
    facts,
    problems: [...problems, ...graphProblems(facts, options)].sort(byPlace),
    editsFor(file) {
      const change = changes.get(file);
      if (change && !edits.has(file)) {
        edits.set(
          file,
          editsOf(change.outline, change.rewrites, { ...target, caseSensitive, preservesJsx: settings.preservesJsx }),
        );
      }
      return edits.get(file) ?? [];
    },
  };
}
