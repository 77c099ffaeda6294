import { codes } from "../../../model/problems";
import { chainBelow, listed } from "../../messages/chains";
import type { Fault } from "../../messages/chains";
import { requesterName, injectableName, lookupName } from "../../messages/names";
import { EVERY } from "../../programs/sets";
import type { Resolution } from "../../resolution/lookups";
import type { Dependency } from "../../resolution/dependencies";
import { spreadUp } from "../../reachability/spread";
import { lifetime } from "../../binding-graph";
import type { BindingGraph } from "../../binding-graph";

/** A singleton of the root container that needs what only a child container has. It is built from what the root sees. */
export function childValues(graph: BindingGraph): Fault[] {
  const { facts, files, dependencies, hints, bindingIndex, programs } = graph;
  if (bindingIndex.resolves || files.some((file) => file.hints?.ownsSingletons)) return [];
  const inChild = ({ candidates }: Resolution): boolean =>
    candidates.length > 0 && candidates.every(({ injectable }) => hints.ofInjectable(injectable).inChild);
  const seeds = new Map(
    dependencies
      .filter(({ resolution, lookup }) => !lookup.optional && !lookup.dynamic && inChild(resolution))
      .map(({ resolution }) => [resolution, EVERY]),
  );
  if (!seeds.size) return [];
  const needs = ({ enforced, always, timing }: Dependency): boolean => enforced && always && timing !== "provider";
  const spread = spreadUp(
    dependencies,
    seeds,
    (dependency, owner) => needs(dependency) && lifetime(owner) === "transient",
  );
  // A late load may put the singleton into the child too.
  const loadedLate = new Set(files.flatMap((file) => file.loads.filter(programs.isLate).flatMap((load) => load.files)));
  return dependencies
    .filter(
      (dependency) =>
        spread.at(dependency) &&
        needs(dependency) &&
        dependency.owner &&
        lifetime(dependency.owner) === "singleton" &&
        !loadedLate.has(dependency.file.file),
    )
    .map((dependency) => ({
      code: codes.missing,
      dependency,
      programs: spread.at(dependency) & programs.of(dependency.file).hoisted,
      warns: "always",
      describe(program) {
        const route = spread.route(dependency, program)!;
        const { lookup, resolution } = route.first!;
        return [
          {
            text: `Nothing provides ${lookupName(lookup)} in the root container, where singleton ${requesterName(dependency)} is built.`,
          },
          ...chainBelow(graph, route),
          ...listed(resolution.candidates, ({ injectable }) => ({
            text: `${injectableName(facts, injectable!)} is registered in a child container.`,
            at: injectable!.at,
          })),
          {
            text: `Make that container with createContainer({ ownSingletons: true }), so that it builds its own ${requesterName(dependency)}.`,
          },
        ];
      },
    }));
}
