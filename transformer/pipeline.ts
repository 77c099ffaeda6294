// What every host runs: analysis, then the graph check, then the edits.
import { analyseProject } from "./analysis";
import type { ProjectAnalysis } from "./analysis";
import { AnalysisCache } from "./analysis/cache";
import type { FileChange, Settled } from "./analysis/cache/memory";
import type { Compiler } from "./compiler/compiler";
import { editsOf } from "./emit/edits";
import { arranged } from "./emit/loads";
import type { LoadFilter } from "./emit/loads";
import type { EmitTarget } from "./emit/target";
import { checkAtLevel, isChecked, link, projectOf } from "./graph";
import type { BindingGraph } from "./graph";
import { selectLoads, withSelection } from "./graph/loads/selection";
import { orderOf } from "./graph/order";
import { manifestFiles } from "./manifest/write";
import type { ManifestFile, OutputOptions } from "./manifest/write";
import type { Arrangement } from "./model/changes/arrangement";
import type { Edit } from "./model/changes/edits";
import type { ProjectFacts } from "./model/facts";
import { byCodeUnit } from "./model/source/paths";
import type { PluginOptions } from "./model/plugin-options";
import type { FileSummary } from "./model/summary";
import type { Problem } from "./model/problems";

export { AnalysisCache };
export type { LoadFilter, ManifestFile, OutputOptions };

export interface WiredProject {
  readonly facts: ProjectFacts;
  readonly summaries: readonly FileSummary[];
  readonly graph: BindingGraph;
  /** Sorted by file and position. */
  readonly problems: readonly Problem[];
  /**
   * The edits of the file at a path. A file that uses nothing of typewire has none, unless it starts a program whose
   * providers must go first. With `keep`, its loads take only the files that it accepts.
   */
  editsFor(file: string, keep?: LoadFilter): readonly Edit[];
  /**
   * The manifest, once for each folder that needs it; none if the project publishes no declarations. A host that emits
   * writes those that are not `current`. `options` are the project's own compiler options.
   */
  manifests(options: OutputOptions): readonly ManifestFile[];
}

interface Ordered {
  /** Each load has only the files that it takes. */
  readonly facts: ProjectFacts;
  graph(): BindingGraph;
  readonly arrangements: ReadonlyMap<string, Arrangement>;
  readonly problems: readonly Problem[];
}

function ordered(
  { facts: found, questions, settled }: ProjectAnalysis,
  options: PluginOptions,
  esModules: boolean,
): Ordered {
  const linked = (facts: ProjectFacts): BindingGraph => link(projectOf(facts, questions, esModules));
  if (settled.order?.esModules === esModules) {
    const facts = withSelection(found, settled.order.selection);
    let graph: BindingGraph | undefined;
    return { facts, graph: () => (graph ??= linked(facts)), arrangements: settled.order.arrangements, problems: [] };
  }
  const project = projectOf(found, questions, esModules);
  const { selection, problems: ofLoads } = selectLoads(project, linked);
  const graph = selection.size ? linked(withSelection(found, selection)) : link(project);
  const { facts } = graph;
  const { arrangements, problems } = orderOf(graph);
  if (!ofLoads.length && !problems.length) settled.order = { esModules, selection, arrangements };
  const atLevel = (problem: Problem): Problem =>
    options.graph === "warn" ? { ...problem, severity: "warning" } : problem;
  const checked = isChecked(facts, options.graph) ? problems.map(atLevel) : [];
  return { facts, graph: () => graph, arrangements, problems: [...ofLoads, ...checked] };
}

function graphProblems(order: Ordered, settled: Settled, { graph }: PluginOptions): Problem[] {
  if (graph === "off" || settled.sound) return [];
  const problems = checkAtLevel(order.graph(), graph);
  settled.sound = !problems.length;
  return problems;
}

function byPlace(a: Problem, b: Problem): number {
  return byCodeUnit(a.at?.file ?? "", b.at?.file ?? "") || (a.at?.start ?? 0) - (b.at?.start ?? 0);
}

/** Hosts tell by identity that a file, all that it can see and its edits, even if there are none, are as they were. */
const knownEdits = new WeakMap<FileChange, { readonly inputs: string; readonly edits: readonly Edit[] }>();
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
  const { problems, changes, manifest, settled } = analysis;
  const order = ordered(analysis, options, Boolean(target.esModule));
  const { facts, arrangements } = order;
  const byPath = new Map(facts.files.map((file) => [file.file, file]));
  const emitSettings = {
    ...target,
    caseSensitive: compiler.caseSensitive,
    preservesJsx: compiler.settings.preservesJsx,
    moduleNames: compiler.settings.moduleNames,
    library: compiler.settings.emitsDeclarations || Boolean(manifest.home.hasTypes),
  };
  // A library may ask through an older copy of the runtime, which would miss what waits for the project's copy.
  const loads = facts.libraries.length ? [] : facts.files.flatMap((file) => file.loads);
  const loadedFiles = new Set(loads.flatMap((load) => load.files));
  const settings = JSON.stringify(emitSettings);
  const atLevel = (problem: Problem): Problem =>
    problem.strict && options.graph === "strict" ? { ...problem, severity: "error" } : problem;
  return {
    facts,
    summaries: analysis.summaries,
    get graph() {
      return order.graph();
    },
    problems: [...problems, ...order.problems, ...graphProblems(order, settled, options)].map(atLevel).sort(byPlace),
    editsFor(file, keep) {
      const change = changes.get(file);
      const arrangement = arrangements.get(file);
      if (!change) return NO_EDITS;
      const own = byPath.get(file)!;
      const leavesImport = loadedFiles.has(file);
      const make = (): Edit[] => {
        if (!change.rewrites.length && !arrangement) return [];
        const { rewrites, order } = arranged(change, own, arrangement ?? {}, keep);
        return editsOf(change.outline, rewrites, { ...emitSettings, order, leavesImport });
      };
      if (keep) return make();
      // Another file's request can change what this one imports.
      const shared = arrangement || own.loads.length ? [arrangement, own.loads.map((load) => load.files)] : undefined;
      const inputs = settings + JSON.stringify([leavesImport, shared]);
      if (knownEdits.get(change)?.inputs !== inputs) knownEdits.set(change, { inputs, edits: make() });
      return knownEdits.get(change)!.edits;
    },
    manifests: (output) => manifestFiles(compiler, { ...manifest, facts, calls: () => order.graph().calls }, output),
  };
}
