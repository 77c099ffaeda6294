import type { InjectableFact, RequestFact } from "../../model/facts";
import { codes } from "../../model/problems";
import { involved } from "../resolution/lookups";
import type { Resolution } from "../resolution/lookups";
import type { Layer } from "../composition/wrappers";
import { reach } from "../../model/collections/traversal";
import type { Dependency } from "../resolution/dependencies";
import { causeOf, chainBelow } from "../messages/chains";
import type { Fault, Line } from "../messages/chains";
import { spreadDown, spreadUp } from "../reachability/spread";
import type { Route } from "../reachability/spread";
import { injectableName, lookupName, pathName, printable, subjectName } from "../messages/names";
import { EVERY, union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { lifetime } from "../binding-graph";
import type { BindingGraph } from "../binding-graph";
import { beforeAnyAwait } from "./unstarted";
import type { Unstarted } from "./unstarted";

/** Whether a request can wait. A lazy proxy and a `Provider` cannot, wherever they are asked for. */
function waits({ form, timing }: Dependency): boolean {
  return form !== "sync" && timing === "now";
}

/** The default of a base's parameter: the subclass may pass an instance that was waited for. */
function mayBePassed({ owner, site, always }: Dependency): boolean {
  return owner !== undefined && !always && (site as RequestFact).parameter !== undefined;
}

/** Whether `startContainer` can know of an injectable: it is declared, wraps one that is, or their parameters lead to it. */
function knownAtStart({ injectables, derived, dependenciesOf }: BindingGraph): (injectable: InjectableFact) => boolean {
  if (!derived.size) return () => true;
  const isDeclared = (item: InjectableFact): boolean =>
    !derived.has((derived.get(item) as Layer | undefined)?.around ?? item);
  const known = reach(injectables.filter(isDeclared), (owner) =>
    dependenciesOf(owner).flatMap(({ form, resolution }) => (form === "parameter" ? builtFor(resolution) : [])),
  );
  return (injectable) => known.has(injectable);
}

function builtFor(resolution: Resolution): InjectableFact[] {
  return involved(resolution).flatMap((binding) => binding.injectable ?? []);
}

/** The programs in which an instance may exist before a sync request comes: it is kept, and something awaits it. */
function mayBeBuilt(
  graph: BindingGraph,
  startable: (injectable: InjectableFact) => boolean,
): (injectable: InjectableFact) => ProgramSet {
  const { files, programs, dependencies } = graph;
  const starting = union(files.filter((file) => file.starts).map((file) => programs.of(file).possible));
  const awaiting = new Map(
    dependencies
      .filter((dependency) => dependency.form === "async" || dependency.promised)
      .map((dependency) => [dependency, EVERY]),
  );
  const awaited = spreadDown(
    graph,
    awaiting,
    (dependency) => waits(dependency) || Boolean(dependency.promised),
    builtFor,
  );
  return (injectable) => {
    const kept = lifetime(injectable);
    return kept === "transient"
      ? 0n
      : awaited.at(injectable) | (kept === "scoped" || !startable(injectable) ? 0n : starting);
  };
}

function natureOf({ form, resource }: InjectableFact): string {
  return form === "class" ? "has an async `init`" : `is an async ${resource ? "resource" : "factory"}`;
}

function describe(
  graph: BindingGraph,
  dependency: Dependency,
  route: Route,
  startable: (injectable: InjectableFact) => boolean,
): Line[] {
  const cause = causeOf(route)!;
  const target = route.previous!.last?.owner ?? cause;
  const early =
    lifetime(target) === "singleton" || lifetime(cause) === "singleton"
      ? "await startContainer() first"
      : `make ${printable(cause.name)} a singleton and await startContainer() first`;
  const provider = `Provider<Promise<${subjectName(dependency.lookup)}>>`;
  const direct = {
    now: `Use ${dependency.lookup.kind === "list" ? "injectMultipleAsync" : "injectAsync"}()`,
    lazy: "Drop `lazy`",
    provider: `Ask for ${dependency.lookup.keyed ? `Keyed<${provider}>` : provider}`,
  }[dependency.timing];
  const fix = startable(cause)
    ? `${direct}, or ${early}.`
    : `${direct}. startContainer() closes a generic only for the parameters of injectables.`;
  const promising = `Have the Provider give a promise: Provider<Promise<${subjectName(dependency.lookup)}>, [...]>.`;
  return [
    { text: `${lookupName(dependency.lookup)} is async, and this request cannot wait for it.` },
    ...chainBelow(graph, route),
    {
      text: `${injectableName(graph.facts, cause)} ${natureOf(cause)}.`,
      at: cause.at,
    },
    { text: dependency.passes ? promising : fix },
  ];
}

function describeUnstarted(graph: BindingGraph, dependency: Dependency, route: Route, { file }: Unstarted): Line[] {
  const cause = causeOf(route)!;
  const path = pathName(graph.facts, file.file);
  return [
    { text: `${lookupName(dependency.lookup)} is async, and ${path} asks for it before anything can have awaited it.` },
    ...chainBelow(graph, route),
    { text: `${injectableName(graph.facts, cause)} ${natureOf(cause)}.`, at: cause.at },
    {
      text: `Use \`await ${dependency.lookup.kind === "list" ? "injectMultipleAsync" : "injectAsync"}()\`, or make the request after \`await startContainer()\`: in a function, or in a file that imports the one that awaits.`,
    },
  ];
}

/** A request that cannot wait, for something that an async factory has yet to make. */
export function syncOfAsync(graph: BindingGraph): Fault[] {
  const factories = graph.injectables.filter((injectable) => injectable.async);
  if (!factories.length) return [];
  const startable = knownAtStart(graph);
  const built = mayBeBuilt(graph, startable);
  const seeds = new Map(factories.map((factory) => [factory, EVERY]));
  const passes = (dependency: Dependency): boolean =>
    dependency.enforced && dependency.always && dependency.form === "parameter" && waits(dependency);
  const pending = spreadUp(graph.dependencies, seeds, passes, (injectable) => ~built(injectable));
  const atFirst = spreadUp(graph.dependencies, seeds, passes);
  const unstarted = beforeAnyAwait(graph);
  return (
    graph.dependencies
      .filter(
        (dependency) =>
          atFirst.at(dependency) &&
          dependency.enforced &&
          !waits(dependency) &&
          !dependency.promised &&
          !mayBePassed(dependency),
      )
      // An alias only names its target. The request that goes through it builds that.
      .filter((dependency) => dependency.owner?.alias === undefined)
      .flatMap((dependency): Fault | Fault[] => {
        const fault = { code: codes.async, dependency };
        if (pending.at(dependency)) {
          return {
            ...fault,
            programs: pending.at(dependency),
            describe: (program) => describe(graph, dependency, pending.route(dependency, program)!, startable),
          };
        }
        const early = dependency.timing === "now" ? unstarted(dependency) : undefined;
        if (!early || !(early.programs & atFirst.at(dependency))) return [];
        return {
          ...fault,
          at: early.at,
          programs: early.programs & atFirst.at(dependency),
          // A file that `node --import` names may have started the container.
          warns: "always",
          describe: (program) => describeUnstarted(graph, dependency, atFirst.route(dependency, program)!, early),
        };
      })
  );
}
