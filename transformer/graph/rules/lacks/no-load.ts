// Programs that make no load. Each of these rules looks at the project anew, with nothing but imports to join its files.
import type { FileFacts } from "../../../model/facts";
import { codes } from "../../../model/problems";
import type { Fault } from "../../messages/chains";
import { union } from "../../programs/sets";
import type { ProgramSet } from "../../programs/sets";
import { rootsOf, scriptsWithNoLoad } from "../../programs/unloading";
import { triggersOf } from "../../reachability/certainty";
import type { Dependency } from "../../resolution/dependencies";
import { spreadDown } from "../../reachability/spread";
import { link } from "../../binding-graph";
import type { BindingGraph, Project } from "../../binding-graph";
import { unmet } from "./missing";
import { describeUnloaded } from "./not-loaded";
import { standIns } from "./stand-ins";

/** Faults, with the wiring whose programs they name. */
export interface Inquiry {
  readonly graph: BindingGraph;
  readonly faults: readonly Fault[];
}

function faultOf(graph: BindingGraph, dependency: Dependency, programs: ProgramSet, warns: Fault["warns"]): Fault {
  const describe: Fault["describe"] = (program) =>
    describeUnloaded(graph, dependency, program, dependency.resolution.unloaded);
  return { code: codes.notLoaded, dependency, programs, warns, describe };
}

/** What a script asks for, by itself or through what it gets, and does not import. */
function inScripts(project: Project, scripts: readonly FileFacts[], warns: Fault["warns"]): Inquiry {
  const graph = link(project, scripts);
  const { programs, dependencies } = graph;
  const first = dependencies.map((dependency): [Dependency, ProgramSet] => {
    const triggered = triggersOf(graph, dependency).map(({ file }) => programs.of(file).certain);
    return [dependency, union(triggered) | (dependency.owner ? 0n : programs.of(dependency.file).entry)];
  });
  const made = spreadDown(graph, new Map(first), (dependency) => dependency.enforced);
  const lacking = dependencies.filter(
    (dependency) => made.at(dependency) && unmet(dependency) && dependency.resolution.unloaded.length,
  );
  // A resolver, or a test that overrides, leaves the answer open.
  const open = standIns(
    graph,
    dependencies.filter((dependency) => made.at(dependency)),
  ).filter(({ code }) => code === codes.notLoaded);
  const faults = [
    ...lacking.map((dependency) => faultOf(graph, dependency, made.at(dependency), warns)),
    ...open.map((fault): Fault => ({ ...fault, programs: made.at(fault.dependency), warns: "always" })),
  ];
  return { graph, faults };
}

/** A class that is asked for by its own name, where no file that leads to the request also leads to the class. */
function erasedImports(project: Project): Inquiry {
  const graph = link(project, rootsOf(project.facts));
  const byName = (dependency: Dependency): boolean =>
    unmet(dependency) &&
    dependency.resolution.unloaded.some(
      ({ injectable, types }) => injectable!.form === "class" && types[0] === dependency.lookup.id,
    );
  const lacking = new Map<unknown, ProgramSet>();
  const dependencies = graph.dependencies.filter(
    (dependency) => byName(dependency) && graph.own.has(dependency.file.file),
  );
  for (const { site, programs } of dependencies) lacking.set(site, programs | (lacking.get(site) ?? 0n));
  const everywhere = dependencies.filter(({ site, file }) => !(graph.programs.of(file).checked & ~lacking.get(site)!));
  return { graph, faults: everywhere.map((dependency) => faultOf(graph, dependency, dependency.programs, "always")) };
}

/** How the paths start that it may import unseen: by a computed path, or through code that the compiler does not read. */
function unseenImports({ computedImports = [], flow }: FileFacts): readonly string[] {
  const unseen = /^\.\.?\/(.*\/)?([^./]+|.*\.([cm]?jsx?|vue|svelte|astro|mdx))$/;
  if (flow?.top.some((step) => step.kind === "import" && !step.file && unseen.test(step.specifier))) return [""];
  return computedImports;
}

export function withNoLoad(project: Project): Inquiry[] {
  const { facts } = project;
  const own = facts.files.filter((file) => !file.test);
  const dependencies = ({ requests, injectables }: FileFacts): boolean =>
    requests.length > 0 || injectables.some((item) => item.needs.length);
  if (!own.some(dependencies)) return [];
  const unseen = [...new Set(own.flatMap(unseenImports))];
  const scripts = scriptsWithNoLoad(facts).filter(({ file }) => !unseen.some((start) => file.startsWith(start)));
  // A script may be run after a file that loads, as with `node --import`.
  if (facts.files.some((file) => file.loads.length))
    return scripts.length ? [inScripts(project, scripts, "always")] : [];
  if (unseen.length) return [];
  return [...(scripts.length ? [inScripts(project, scripts, "unless it is made")] : []), erasedImports(project)];
}
