// Turns a project's wiring and problems into nodes and edges.
import { typeName } from "../../runtime/core/errors";
import type { InjectableFact, ProjectFacts } from "../model/facts";
import { codes } from "../model/problems";
import type { Location, Problem } from "../model/problems";
import type { Ask } from "../graph/resolution/requests";
import type { Source } from "../graph/resolution/catalogue";
import { append, cached } from "../graph/maps";
import { askerName, lookupName, pathName, placeName, printable } from "../graph/messages/names";
import { membersOf } from "../graph/programs/sets";
import type { ProgramSet } from "../graph/programs/sets";
import type { Site } from "../graph/resolution/composite-requests";
import type { Layer } from "../graph/composition/wrappers";
import type { Answer } from "../graph/resolution/lookups";
import { involved } from "../graph/resolution/lookups";
import { parametersOf } from "../graph/resolution/request-parts";
import { wiringOf } from "../graph/resolution/wiring";
import type { Wiring } from "../graph/resolution/wiring";
import type { Edge, Finding, Node, Picture } from "./model";
import { callerNode, deadEnd, injectableNode, supplyNode } from "./nodes";
import type { Sketch } from "./nodes";

/** A request that finds what it asks for has none of these. */
const LOOKUP_FAULTS: readonly number[] = [codes.missing, codes.notLoaded];

/** Where a request leads, over all programs. Without a source it is a dead end. */
interface Link {
  readonly ask: Ask;
  readonly source: Source | undefined;
  outcome: Edge["outcome"];
  programs: ProgramSet;
}

function ends({ lookup, answer }: Ask): [Source | undefined, Edge["outcome"]][] {
  const { verdict, candidates, unloaded } = answer;
  if (verdict === "none") return unloaded.length ? unloaded.map((item) => [item, "unloaded"]) : [[undefined, "none"]];
  // A key that only the run knows could be anything.
  if (!candidates.length || (lookup.dynamic && lookup.id === undefined)) return [[undefined, "maybe"]];
  if (candidates.length === 1 && candidates[0].supply?.kind === "scoped") return [[candidates[0], "gets"]];
  const targets = new Set<InjectableFact | undefined>(answer.targets);
  const other = verdict === "ambiguous" ? "ambiguous" : "maybe";
  return candidates.map((source) => [source, targets.has(source.injectable) ? "gets" : other]);
}

/** The links of one request. What a program lacks is left out if another has it and it is no error. */
function linksOf(asks: readonly Ask[], checked: ProgramSet, faulty: boolean): Link[] {
  const made = asks.filter((ask) => ask.programs & checked);
  const answered = made.filter((ask) => ask.answer.verdict !== "none");
  // One program may get an injectable that is not loaded, or has a rival, in another.
  const [served, unserved] = [new Map<unknown, Link>(), new Map<unknown, Link>()];
  for (const ask of faulty || !answered.length ? made : answered) {
    for (const [source, outcome] of ends(ask)) {
      const links = outcome === "gets" || outcome === "maybe" ? served : unserved;
      const link = cached(links, source?.injectable ?? source?.supply, (): Link => ({
        ask,
        source,
        outcome,
        programs: 0n,
      }));
      link.programs |= ask.programs & checked;
      if (outcome === "gets") link.outcome = outcome;
    }
  }
  return [...served.values(), ...unserved.values()];
}

/** `every Plugin`, `db: Db`, `Tax by qualifier`, `Upload given string` */
function requestName({ lookup, member, passes, owner }: Ask): string {
  const given = passes?.length ? ` given ${passes.map(({ type }) => printable(typeName(type))).join(" and ")}` : "";
  const many = lookup.kind === "list" && !lookup.keyed && owner?.alias === undefined;
  return `${member === undefined ? "" : `${printable(member)}: `}${many ? "every " : ""}${lookupName(lookup)}${lookup.keyed ? " by qualifier" : ""}${given}`;
}

function edgeOf({ facts, programs }: Wiring, link: Link): Omit<Edge, "from" | "to" | "problems"> {
  const { timing, site, file, owner } = link.ask;
  const everywhere = !(programs.of(file).holders & ~link.programs);
  const entries = everywhere ? [] : membersOf(link.programs).flatMap((index) => programs.entries[index] ?? []);
  return {
    request: requestName(link.ask),
    timing: owner?.alias === undefined ? timing : "now",
    outcome: link.outcome,
    place: placeName(facts, site.at),
    programs: entries.length ? entries.map((entry) => pathName(facts, entry.file)) : undefined,
  };
}

function groupedLayers({ layers }: Answer): Map<InjectableFact | undefined, Layer[]> {
  const groups = new Map<InjectableFact | undefined, Layer[]>();
  for (const layer of layers) append(groups, layer.around, layer);
  return groups;
}

function findingOf(facts: ProjectFacts, { code, severity, message, at }: Problem): Finding {
  return { code, severity, message: message.split("\n").map(printable).join("\n"), place: at && placeName(facts, at) };
}

/** The answers of each request, or of each member of one. */
function bySite(asks: readonly Ask[]): Ask[][] {
  const groups = new Map<Site, Map<string | undefined, Ask[]>>();
  for (const ask of asks)
    append(
      cached(groups, ask.site, () => new Map()),
      ask.member,
      ask,
    );
  return [...groups.values()].flatMap((members) => [...members.values()]);
}

/** The project's injectables and requests, tests left out, and as much of its packages as they lead to. */
export function pictureOf(facts: ProjectFacts, problems: readonly Problem[]): Picture {
  const wiring = wiringOf(facts);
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
    return add(injectable, () => injectableNode(facts, injectable, wiring.derived.has(injectable)), injectable.at);
  };
  const addEnd = ({ ask, source }: Link): Node => {
    if (source?.injectable) return addInjectable(source.injectable);
    if (source?.supply) return add(source.supply, () => supplyNode(facts, source.supply!));
    const sketch = deadEnd(ask);
    return add(JSON.stringify([ask.lookup.id, sketch]), () => sketch);
  };

  const edges: Edge[] = [];
  const joined = new Set<string>();
  /** The first node on a link's way: an alias, the outermost wrapper, or else its end. */
  const addWay = (link: Link): Node => {
    const { ask, source, outcome } = link;
    const layers = cached(layersByMatch, ask.answer, () => groupedLayers(ask.answer)).get(source?.injectable) ?? [];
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
    const alias = outcome === "unloaded" ? undefined : source?.aliases?.at(-1)?.injectable;
    return alias && !layers.length ? addInjectable(alias) : inner;
  };
  const layersByMatch = new Map<Answer, ReturnType<typeof groupedLayers>>();
  const draw = (asks: Ask[]): void => {
    const [first] = asks;
    const { owner, site, file } = first;
    const from = owner
      ? addInjectable(owner)
      : add(`${file.file}\n${askerName(first)}`, () => callerNode(facts, first));
    // All the types that a generic injectable is closed to share its places.
    const lacks = asks.some(({ answer }) => answer.verdict !== "found");
    const found = marksAt(site.at).filter((index) => lacks || !LOOKUP_FAULTS.includes(problems[index].code));
    from.problems.push(...found.filter((index) => !owner || !marksAt(owner.at).includes(index)));
    const { checked, possible } = wiring.programs.of(file);
    for (const link of linksOf(asks, file.test ? possible : checked, found.length > 0)) {
      const edge = { from: from.id, to: "", ...edgeOf(wiring, link), problems: found };
      edges.push(edge);
      edge.to = addWay(link).id;
    }
  };

  bySite(wiring.asks.filter(({ owner, file }) => !owner && !file.test && wiring.own.has(file.file))).forEach(draw);
  // A generic injectable or a wrapper that is in use is drawn once for each use, and not as it is declared.
  const answers = new Set(wiring.asks.flatMap((ask) => (ask.file.test ? [] : ask.answer)));
  const used = new Set([...answers].flatMap(involved).map((source) => source.origin));
  for (const file of facts.files)
    if (!file.test) file.injectables.filter((item) => !used.has(item)).forEach(addInjectable);
  for (const injectable of shown) bySite(wiring.asksOf(injectable)).forEach(draw);
  return { nodes: [...nodes.values()], edges, problems: problems.map((item) => findingOf(facts, item)), focus: [] };
}
