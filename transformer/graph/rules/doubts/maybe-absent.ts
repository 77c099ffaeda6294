import { codes } from "../../../model/problems";
import { idsIn } from "../../../model/facts/shape-walks";
import { chainAbove } from "../../messages/chains";
import type { Fault } from "../../messages/chains";
import { injectableName, lookupName, subjectName } from "../../messages/names";
import type { Dependency } from "../../resolution/dependencies";
import type { BindingGraph } from "../../binding-graph";

function allowsNull({ site }: Dependency): boolean {
  return idsIn(site.shape).some((id) => id.endsWith("|null)"));
}

/** A value or a factory whose type allows `undefined` or `null`, for a request whose type does not. */
export function maybeAbsent(graph: BindingGraph): Fault[] {
  const { facts, hints } = graph;
  return graph.dependencies.flatMap((dependency): Fault | Fault[] => {
    const { live, lookup, resolution } = dependency;
    if (!live || lookup.kind === "list" || lookup.optional || lookup.dynamic || lookup.id === undefined) return [];
    for (const { injectable, file } of resolution.verdict === "ambiguous" ? [] : resolution.candidates) {
      // An alias of `T | null` is a key of its own, and whoever asks for it knows.
      const absent = hints
        .ofInjectable(injectable)
        .absent?.filter(
          (name) => name === "undefined" || !(allowsNull(dependency) || injectable!.types[0] === lookup.id),
        );
      // A `when` may be what rules that out.
      if (file.test || !absent?.length || injectable!.unknown.includes("when")) continue;
      const allowed = [subjectName(lookup), ...absent].join(" | ");
      return {
        code: codes.maybeAbsent,
        dependency,
        programs: dependency.programs,
        warns: "always",
        describe: (program) => [
          { text: `${lookupName(lookup)} is required here, but what provides it may be ${absent.join(" or ")}.` },
          ...chainAbove(graph, dependency, program),
          { text: `The type of ${injectableName(facts, injectable!)} allows that.`, at: injectable!.at },
          { text: `Give it a default or throw where it is declared, or ask for ${allowed}.` },
        ],
      };
    }
    return [];
  });
}
