// Turns a project's wiring and problems into nodes and edges.
import { typeName } from "../../runtime/core/errors";
import type { InjectableFact, ProjectFacts } from "../model/facts";
import { codes } from "../model/problems";
import type { Location, Problem } from "../model/problems";
import type { Dependency } from "../graph/resolution/dependencies";
import type { Binding } from "../graph/resolution/binding-index";
import { append, cached } from "../model/collections/maps";
import { requesterName, lookupName, pathName, placeName, printable } from "../graph/messages/names";
import { membersOf } from "../graph/programs/sets";
import type { ProgramSet } from "../graph/programs/sets";
import type { RequestSite } from "../graph/resolution/composite-requests";
import type { Layer } from "../graph/composition/wrappers";
import type { Resolution } from "../graph/resolution/lookups";
import { involved } from "../graph/resolution/lookups";
import { parametersOf } from "../graph/resolution/request-parts";
import type { BindingGraph } from "../graph/binding-graph";
import type { Edge, Finding, Node, Picture } from "./model";
import { callerNode, deadEnd, injectableNode, supplyNode } from "./nodes";
import type { Sketch } from "./nodes";

/** A request that finds what it asks for has none of these. */
const LOOKUP_FAULTS: readonly number[] = [codes.missing, codes.notLoaded];

/** Where a request leads, over all programs. Without a source it is a dead end. */
interface Link {
  readonly dependency: Dependency;
  readonly binding: Binding | undefined;
  outcome: Edge["outcome"];
  programs: ProgramSet;
}

function ends({ lookup, resolution }: Dependency): [Binding | undefined, Edge["outcome"]][] {
  const { verdict, candidates, unloaded } = resolution;
  if (verdict === "none") return unloaded.length ? unloaded.map((item) => [item, "unloaded"]) : [[undefined, "none"]];
  // A key that only the run knows could be anything.
  if (!candidates.length || (lookup.dynamic && lookup.id === undefined)) return [[undefined, "maybe"]];
  if (candidates.length === 1 && candidates[0].supply?.kind === "scoped") return [[candidates[0], "gets"]];
  const targets = new Set<InjectableFact | undefined>(resolution.targets);
  const other = verdict === "ambiguous" ? "ambiguous" : "maybe";
  return candidates.map((binding) => [binding, targets.has(binding.injectable) ? "gets" : other]);
}

/** The links of one request. What a program lacks is left out if another has it and it is no error. */
function linksOf(dependencies: readonly Dependency[], checked: ProgramSet, faulty: boolean): Link[] {
  const made = dependencies.filter((dependency) => dependency.programs & checked);
  const answered = made.filter((dependency) => dependency.resolution.verdict !== "none");
  // One program may get an injectable that is not loaded, or has a rival, in another.
  const [served, unserved] = [new Map<unknown, Link>(), new Map<unknown, Link>()];
  for (const dependency of faulty || !answered.length ? made : answered) {
    for (const [binding, outcome] of ends(dependency)) {
      const links = outcome === "gets" || outcome === "maybe" ? served : unserved;
      const link = cached(links, binding?.injectable ?? binding?.supply, (): Link => ({
        dependency,
        binding,
        outcome,
        programs: 0n,
      }));
      link.programs |= dependency.programs & checked;
      if (outcome === "gets") link.outcome = outcome;
    }
  }
  return [...served.values(), ...unserved.values()];
}

/** `every Plugin`, `db: Db`, `Tax by qualifier`, `Upload given string` */
function requestName({ lookup, member, passes, owner }: Dependency): string {
  const given = passes?.length ? ` given ${passes.map(({ type }) => printable(typeName(type))).join(" and ")}` : "";
  const many = lookup.kind === "list" && !lookup.keyed && owner?.alias === undefined;
  return `${member === undefined ? "" : `${printable(member)}: `}${many ? "every " : ""}${lookupName(lookup)}${lookup.keyed ? " by qualifier" : ""}${given}`;
}

function edgeOf({ facts, programs }: BindingGraph, link: Link): Omit<Edge, "from" | "to" | "problems"> {
  const { timing, site, file, owner } = link.dependency;
  const everywhere = !(programs.of(file).holders & ~link.programs);
  const entries = everywhere ? [] : membersOf(link.programs).flatMap((index) => programs.entries[index] ?? []);
  return {
    request: requestName(link.dependency),
    timing: owner?.alias === undefined ? timing : "now",
    outcome: link.outcome,
    place: placeName(facts, site.at),
    programs: entries.length ? entries.map((entry) => pathName(facts, entry.file)) : undefined,
  };
}

function groupedLayers({ layers }: Resolution): Map<InjectableFact | undefined, Layer[]> {
  const groups = new Map<InjectableFact | undefined, Layer[]>();
  for (const layer of layers) append(groups, layer.around, layer);
  return groups;
}

function findingOf(facts: ProjectFacts, { code, severity, message, at }: Problem): Finding {
  return { code, severity, message: message.split("\n").map(printable).join("\n"), place: at && placeName(facts, at) };
}

/** The answers of each request, or of each member of one. */
function bySite(dependencies: readonly Dependency[]): Dependency[][] {
  const groups = new Map<RequestSite, Map<string | undefined, Dependency[]>>();
  for (const dependency of dependencies)
    append(
      cached(groups, dependency.site, () => new Map()),
      dependency.member,
      dependency,
    );
  return [...groups.values()].flatMap((members) => [...members.values()]);
}

/** The project's injectables and requests, tests left out, and as much of its packages as they lead to. */
export function pictureOf(graph: BindingGraph, problems: readonly Problem[]): Picture {
  const { facts } = graph;
  const spot = ({ file, start }: Location): string => `${start} ${file}`;
  const marks = new Map<string, number[]>();
  problems.forEach(({ at }, index) => at && append(marks, spot(at), index));
  const marksAt = (at: Location): number[] => marks.get(spot(at)) ?? [];

  const nodes = new Map<unknown, Node & { problems: number[] }>();
  const add = (key: unknown, sketch: () => Sketch, at?: Location) =>
    cached(nodes, key, () => ({ id: `n${nodes.size}`, ...sketch(), problems: at ? [...marksAt(at)] : [] }));
  /** Grows while it is walked, by the packages' injectables that the project gets. */
  const shown = new Set<InjectableFact>();
  const addInjectable = (injectable: InjectableFact) => {
    shown.add(injectable);
    return add(injectable, () => injectableNode(facts, injectable, graph.derived.has(injectable)), injectable.at);
  };
  const addEnd = ({ dependency, binding }: Link): Node => {
    if (binding?.injectable) return addInjectable(binding.injectable);
    if (binding?.supply) return add(binding.supply, () => supplyNode(facts, binding.supply!));
    const sketch = deadEnd(dependency);
    return add(JSON.stringify([dependency.lookup.id, sketch]), () => sketch);
  };

  const edges: Edge[] = [];
  const joined = new Set<string>();
  /** The first node on a link's way: an alias, the outermost wrapper, or else its end. */
  const addWay = (link: Link): Node => {
    const { dependency, binding, outcome } = link;
    const layers =
      cached(layersByMatch, dependency.resolution, () => groupedLayers(dependency.resolution)).get(
        binding?.injectable,
      ) ?? [];
    let inner = addEnd(link);
    for (const { injectable } of layers) {
      const outer = addInjectable(injectable);
      const [{ at }] = parametersOf(injectable, "wrapped");
      const edge = { request: printable(typeName(injectable.wraps!)), timing: "now", outcome: "gets" } as const;
      if (!joined.has(outer.id + inner.id))
        edges.push({ from: outer.id, to: inner.id, ...edge, place: placeName(facts, at), problems: [] });
      joined.add(outer.id + inner.id);
      inner = outer;
    }
    const alias = outcome === "unloaded" ? undefined : binding?.aliases?.at(-1)?.injectable;
    return alias && !layers.length ? addInjectable(alias) : inner;
  };
  const layersByMatch = new Map<Resolution, ReturnType<typeof groupedLayers>>();
  const draw = (dependencies: Dependency[]): void => {
    const [first] = dependencies;
    const { owner, site, file } = first;
    const from = owner
      ? addInjectable(owner)
      : add(`${file.file}\n${requesterName(first)}`, () => callerNode(facts, first));
    // All the types that a generic injectable is closed to share its places.
    const lacks = dependencies.some(({ resolution }) => resolution.verdict !== "found");
    const found = marksAt(site.at).filter((index) => lacks || !LOOKUP_FAULTS.includes(problems[index].code));
    from.problems.push(...found.filter((index) => !owner || !marksAt(owner.at).includes(index)));
    const { checked, possible } = graph.programs.of(file);
    for (const link of linksOf(dependencies, file.test ? possible : checked, found.length > 0)) {
      const edge = { from: from.id, to: "", ...edgeOf(graph, link), problems: found };
      edges.push(edge);
      edge.to = addWay(link).id;
    }
  };

  bySite(graph.dependencies.filter(({ owner, file }) => !owner && !file.test && graph.own.has(file.file))).forEach(
    draw,
  );
  // A generic injectable or a wrapper that is in use is drawn once for each use, and not as it is declared.
  const resolutions = new Set(
    graph.dependencies.flatMap((dependency) => (dependency.file.test ? [] : dependency.resolution)),
  );
  const used = new Set([...resolutions].flatMap(involved).map((binding) => binding.origin));
  for (const file of facts.files)
    if (!file.test) file.injectables.filter((item) => !used.has(item)).forEach(addInjectable);
  for (const injectable of shown) bySite(graph.dependenciesOf(injectable)).forEach(draw);
  return { nodes: [...nodes.values()], edges, problems: problems.map((item) => findingOf(facts, item)), focus: [] };
}
