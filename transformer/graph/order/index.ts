// The order of evaluation: which imports each file gains so that every request is served in time, and the findings where
// no order can do that. docs/order.md states the rules.
import type { Arrangement } from "../../model/changes/arrangement";
import { append, cached } from "../../model/collections/maps";
import { components, leadingTo } from "../../model/collections/traversal";
import type { FileFacts } from "../../model/facts";
import { topOf } from "../../model/flow";
import type { TopLevelStep } from "../../model/flow";
import type { Problem } from "../../model/problems";
import type { BindingGraph } from "../binding-graph";
import { DeferredLoads } from "../loads/deferred";
import { loadFindings } from "../loads/findings";
import { union } from "../programs/sets";
import { lateOverrides } from "../rules/doubts/late-override";
import { AddedImports } from "./added-imports";
import { CycleOrder } from "./cycle-order";
import { Earlier } from "./needs/earlier";
import { NeedIndex, ranksFrom, violationsFrom } from "./evaluation";
import { orderFindings } from "./findings/requests";
import type { Need } from "./needs/need";
import { addOwnImports, doubtedIn } from "./own-imports";
import type { Division, Setting } from "./own-imports";
import { RequestNeeds } from "./needs/request-needs";
import { addRootImports } from "./root-imports";
import { Roots } from "./roots";
import { stateFindings } from "./findings/state";
import { violationFindings } from "./findings/violations";

export interface Order {
  /** By path. Most files have none. */
  readonly arrangements: ReadonlyMap<string, Arrangement>;
  readonly problems: readonly Problem[];
}

/** Whether a module makes all its declarations before it runs any other code. */
function declaresFirst(file: FileFacts): boolean {
  const top = topOf(file);
  const head = top.slice(0, top.findLastIndex(({ kind }) => kind === "declare") + 1);
  const declarations = new Set(head.flatMap(({ kind, at }) => (kind === "declare" ? at.end : [])));
  const isMarker = ({ kind, at }: TopLevelStep): boolean => kind === "call" && declarations.has(at.end);
  return head.every((step) => ["import", "define", "declare"].includes(step.kind) || isMarker(step));
}

/** The modules whose top level may ask for what has not been declared yet. Most entries ask after all else has run. */
function requestersIn({ modules }: BindingGraph, roots: Roots, doubted: ReadonlySet<FileFacts>): FileFacts[] {
  const { files, libraries } = modules.project;
  if (![...files, ...libraries].some((file) => file.requests.length)) return [];
  const plain = files.every(
    ({ loads, injectables }) =>
      loads.every((load) => !load.conditional && load.defaultNamespace === undefined) &&
      injectables.every(({ placement }) => placement !== "function"),
  );
  const comesLast = (file: FileFacts): boolean => {
    const top = topOf(file);
    const imports = top.findLastIndex(({ kind }) => kind === "import");
    const importsFirst = !modules.isCommonJs(file) || top.slice(0, imports + 1).every(({ kind }) => kind === "import");
    const importsPackage =
      libraries.length > 0 && modules.writtenImportsOf(file).some((other) => !modules.own.has(other));
    return (
      importsFirst && !importsPackage && !modules.isImported(file) && (file.test || (plain && declaresFirst(file)))
    );
  };
  return files.filter((file) => doubted.size > 0 || !(roots.of(file) & roots.whole && comesLast(file)));
}

/** Has a module give a default namespace itself, ahead of the load, where every program that has the module does. */
function takeNamespaces(roots: Roots, needs: readonly Need[], given: Map<FileFacts, Map<string, string>>): Need[] {
  return needs.filter(({ requester, index, file, step, reason }) => {
    const load = reason.kind === "loaded" && !reason.load!.conditional ? reason.load : undefined;
    const others = roots.having(requester) & ~roots.having(file) & ~roots.loadless & ~roots.chunks;
    if (reason.kind !== "loaded" || !load?.defaultNamespace || others) return true;
    if (file !== requester || step > index)
      cached(given, requester, () => new Map<string, string>()).set(reason.binding.file.module, load.defaultNamespace);
    return false;
  });
}

/** For each root that is no test, the needs that its evaluation still does not meet. */
function violationsOf(
  { roots, imports, cycles, awaits }: Setting,
  { own, left, dropped }: Division,
  within: readonly Need[],
): Map<FileFacts, Need[]> {
  const suspects = cycles.failing | union([...left, ...dropped, ...within].map((need) => need.roots));
  const found = new Map<FileFacts, Need[]>();
  if (!(suspects & ~roots.tests)) return found;
  const needs = new NeedIndex([...own, ...left, ...dropped, ...within, ...cycles.needs]);
  // A test runner may load and override before it gets to a test.
  for (const root of roots.files(suspects & ~roots.tests)) {
    // Only an import makes a module wait for the `await` of another.
    const unawaited = left.filter(({ requester, file }) => requester !== root && awaits(file));
    const all = new Set([...violationsFrom(root, imports.movesOf, needs), ...unawaited]);
    found.set(
      root,
      [...all].filter((need) => need.roots & roots.of(root)),
    );
  }
  return found;
}

function arrangementsOf(
  { imports, deferred }: Setting,
  namespaces: ReadonlyMap<FileFacts, ReadonlyMap<string, string>>,
): Map<string, Arrangement> {
  const arrangements = new Map<string, Arrangement>();
  const add = ({ file }: FileFacts, part: Arrangement): void =>
    void arrangements.set(file, { ...arrangements.get(file), ...part });
  for (const [file, part] of [...imports.arrangements(), ...deferred.arrangements()]) add(file, part);
  for (const [file, given] of namespaces)
    add(file, { namespaces: [...given.keys()].sort().map((module) => ({ module, namespace: given.get(module)! })) });
  return arrangements;
}

export function orderOf(graph: BindingGraph): Order {
  const { modules } = graph;
  const roots = new Roots(graph);
  const deferred = new DeferredLoads(graph, roots);
  const doubted = doubtedIn(graph);
  const requests = new RequestNeeds(graph, roots, deferred);
  for (const file of requestersIn(graph, roots, doubted)) requests.follow(file);

  const namespaces = new Map<FileFacts, Map<string, string>>();
  // A package is in order with itself.
  const needs = takeNamespaces(roots, requests.needs, namespaces).filter(
    ({ requester, index, file }) => modules.own.has(file) || topOf(requester)[index].kind !== "import",
  );
  const within = needs.filter(({ requester, index, file, step }) => file === requester && step > index);
  const across = needs.filter(({ requester, file }) => file !== requester);
  const earlier = across.length ? new Earlier(graph, roots, deferred, across) : undefined;
  const ranks = ranksFrom(modules.roots, modules.movesOf);
  const imports = new AddedImports(modules);
  const cycles = new CycleOrder(graph, roots, imports, ranks);
  const ranksOf: Setting["ranksOf"] = (requester) => earlier?.ranks.get(requester) ?? ranks;
  let awaiting: ReadonlySet<FileFacts> | undefined;
  const awaits = (file: FileFacts): boolean =>
    (awaiting ??= leadingTo(components(modules.own, imports.importsOf), imports.importsOf, ({ flow }) =>
      Boolean(flow?.awaits),
    )).has(file);
  const setting: Setting = { graph, roots, deferred, imports, cycles, doubted, ranksOf, awaits };

  const division = addOwnImports(setting, [...across, ...(earlier?.needs ?? [])], earlier?.disputed ?? new Set());
  cycles.run(division.own);
  const byRoot = new Map<FileFacts, Need[]>();
  for (const need of division.left) for (const root of roots.files(need.roots)) append(byRoot, root, need);
  for (const root of modules.roots) if (byRoot.has(root)) addRootImports(setting, root, byRoot.get(root)!);

  const problems = [
    ...distinct([
      ...violationFindings(setting, violationsOf(setting, division, within)),
      ...orderFindings(setting, requests),
    ]),
    ...stateFindings(setting, across),
    ...loadFindings(graph),
    ...lateOverrides(graph),
  ];
  return { arrangements: arrangementsOf(setting, namespaces), problems };
}

/** Of two findings for one place, the first stays, unless only the second is an error. */
function distinct(problems: readonly Problem[]): Problem[] {
  const found = new Map<string, Problem>();
  for (const problem of problems) {
    const key = `${problem.at!.line} ${problem.at!.file}`;
    if (found.get(key)?.severity !== "error" && (!found.has(key) || problem.severity === "error"))
      found.set(key, problem);
  }
  return [...found.values()];
}
