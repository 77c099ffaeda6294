// What every host runs: analysis, then the graph check, then the edits.
import { analyseProject } from "./analysis";
import type { ProjectAnalysis } from "./analysis";
import { AnalysisCache } from "./analysis/cache";
import type { FileChange } from "./analysis/cache/memory";
import type { Compiler } from "./compiler/compiler";
import { editsOf } from "./emit/edits";
import type { EmitTarget } from "./emit/target";
import { checkAtLevel } from "./graph";
import { manifestFiles } from "./manifest/write";
import type { ManifestFile, OutputOptions } from "./manifest/write";
import type { Edit } from "./model/edits";
import type { ProjectFacts } from "./model/facts";
import { byCodeUnit } from "./model/paths";
import type { PluginOptions } from "./model/plugin-options";
import type { Problem } from "./model/problems";

export { AnalysisCache };
export type { ManifestFile, OutputOptions };

export interface WiredProject {
  readonly facts: ProjectFacts;
  /** Sorted by file and position. */
  readonly problems: readonly Problem[];
  /** The edits of the file at a path. There are none for a file that uses nothing of typewire. */
  editsFor(file: string): readonly Edit[];
  /**
   * The manifest, once for each folder that needs it; none if the project publishes no declarations. A host that emits
   * writes those that are not `current`. `options` are the project's own compiler options.
   */
  manifests(options: OutputOptions): readonly ManifestFile[];
}

function graphProblems({ facts, settled }: ProjectAnalysis, { graph }: PluginOptions): Problem[] {
  if (graph === "off" || settled.sound) return [];
  const problems = checkAtLevel(facts, graph);
  settled.sound = !problems.length;
  return problems;
}

function byPlace(a: Problem, b: Problem): number {
  return byCodeUnit(a.at?.file ?? "", b.at?.file ?? "") || (a.at?.start ?? 0) - (b.at?.start ?? 0);
}

/** Hosts tell by identity that a file's edits are as they were. */
const knownEdits = new WeakMap<FileChange, { readonly settings: string; readonly edits: readonly Edit[] }>();
const NO_EDITS: readonly Edit[] = [];

/** With a `cache`, only the files that a change can have affected since the last call are analysed again. */
export function wire(
  compiler: Compiler,
  options: PluginOptions,
  target: EmitTarget = {},
  cache?: AnalysisCache,
): WiredProject {
  const cached = cache?.advance(compiler);
  const analysis = analyseProject(cached?.compiler ?? compiler, cached?.memory);
  const { facts, problems, changes, manifest } = analysis;
  const emitSettings = {
    ...target,
    caseSensitive: compiler.caseSensitive,
    preservesJsx: compiler.settings.preservesJsx,
  };
  const settings = JSON.stringify(emitSettings);
  const atLevel = (problem: Problem): Problem =>
    problem.strict && options.graph === "strict" ? { ...problem, severity: "error" } : problem;
  return {
    facts,
    problems: [...problems, ...graphProblems(analysis, options)].map(atLevel).sort(byPlace),
    editsFor(file) {
      const change = changes.get(file);
      if (!change) return NO_EDITS;
      if (knownEdits.get(change)?.settings !== settings) {
        knownEdits.set(change, { settings, edits: editsOf(change.outline, change.rewrites, emitSettings) });
      }
      return knownEdits.get(change)!.edits;
    },
    manifests: (output) => manifestFiles(compiler, manifest, output),
  };
}
