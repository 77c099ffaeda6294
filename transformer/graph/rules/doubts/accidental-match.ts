// Matches that the ids allow, and that hardly anyone means.
import { typeName } from "../../../../runtime/core/errors";
import type { InjectableFact } from "../../../model/facts";
import { isPrimitiveArray } from "../../../model/facts/hints";
import { codes } from "../../../model/problems";
import { dependencyLine } from "../../messages/chains";
import type { Fault } from "../../messages/chains";
import { requesterName, injectableName, printable, quoted, subjectName } from "../../messages/names";
import type { Dependency } from "../../resolution/dependencies";
import type { BindingGraph } from "../../binding-graph";

/** The fault and the fix. */
type Words = readonly [string, string];

const nameOf = (id: string): string => printable(typeName(id));

function otherAlias({ facts, hints }: BindingGraph, dependency: Dependency, match: InjectableFact): Words | undefined {
  const { alias } = hints.ofSite(dependency.site);
  const { aliases } = hints.ofInjectable(match);
  if (!alias || !aliases || aliases.some((name) => alias.includes(name))) return undefined;
  return [
    `This request for ${nameOf(alias[0])} gets ${injectableName(facts, match)}, which is declared as ${nameOf(aliases[0])}: both are only names of ${subjectName(dependency.lookup)}.`,
    "Tell them apart with qualifiers, or with an interface that extends the array.",
  ];
}

function replacesDefault(
  { facts, hints }: BindingGraph,
  dependency: Dependency,
  match: InjectableFact,
): Words | undefined {
  if (
    dependency.form !== "parameter" ||
    dependency.site.shape.kind !== "ifProvided" ||
    dependency.timing === "provider"
  )
    return undefined;
  const id = dependency.lookup.id!;
  const { qualifier } = match.options;
  const parameter = hints.ofSite(dependency.site).parameter;
  const replaced = `replaces the default of ${parameter ? `parameter ${printable(parameter)}` : "a parameter"} of ${requesterName(dependency)}`;
  if (isPrimitiveArray(id) && qualifier !== undefined) {
    return [
      `${injectableName(facts, match)} ${replaced}, though that does not ask for qualifier ${quoted(qualifier)}.`,
      "Give the parameter a qualifier with Named<T> or Autowired<T, { qualifier }>, or make it a field.",
    ];
  }
  if (!hints.ofInjectable(match).platformBases?.includes(id.replace(/<.*/, ""))) return undefined;
  return [
    `${injectableName(facts, match)} ${replaced}, only because it extends ${subjectName(dependency.lookup)}.`,
    `Make the parameter a field to keep its default, or give it the type ${printable(match.name)} to ask for that.`,
  ];
}

export function accidentalMatch(graph: BindingGraph): Fault[] {
  return graph.dependencies.flatMap((dependency): Fault | Fault[] => {
    const { live, lookup, resolution } = dependency;
    const { qualifier, group, namespace } = lookup.options;
    const narrowed = (qualifier ?? group ?? namespace) !== undefined || lookup.dynamic;
    if (!live || narrowed || lookup.kind === "list" || lookup.id === undefined || resolution.verdict === "ambiguous")
      return [];
    for (const { injectable, file } of resolution.candidates) {
      if (!injectable || file.test) continue;
      const words = otherAlias(graph, dependency, injectable) ?? replacesDefault(graph, dependency, injectable);
      if (!words) continue;
      return {
        code: codes.accidentalMatch,
        dependency,
        programs: dependency.programs,
        warns: "always",
        describe: () => [{ text: words[0], at: injectable.at }, dependencyLine(graph, dependency), { text: words[1] }],
      };
    }
    return [];
  });
}
