// The arguments of a `Provider` must fill the `Given` parameters of what it builds.
import { typeName } from "../../../runtime/core/errors";
import type { Shape, InjectableFact, Passed } from "../../model/facts";
import { codes } from "../../model/problems";
import { dependencyLine } from "../messages/chains";
import type { Fault } from "../messages/chains";
import { injectableName, printable, subjectName } from "../messages/names";
import type { Dependency } from "../resolution/dependencies";
import { parametersOf } from "../resolution/request-parts";
import type { BindingGraph } from "../binding-graph";

type Given = Extract<Shape, { kind: "given" }>;

const nameOf = ({ type }: Passed): string => printable(typeName(type));

/** What is wrong with a request's arguments, as the end of a sentence that starts with the injectable. */
function mismatch(
  { types }: BindingGraph,
  { passes = [], lookup, resolution }: Dependency,
  given: readonly Given[],
): string | undefined {
  const rest = passes.at(-1)?.rest ? passes.at(-1) : undefined;
  for (const parameter of given) {
    const passed: Passed | undefined = passes[parameter.index] ?? rest;
    const takes = `takes ${printable(parameter.name)}: ${nameOf(parameter)} from its caller`;
    if (!passed && !parameter.optional)
      return `${takes}, and this request passes ${passes.length ? "too few arguments" : "nothing"}`;
    if (passed && (passed.optional || passed.rest) && !parameter.optional)
      return `${takes}, and this Provider's caller may leave it out`;
    if (passed && !types.fits(passed.type, parameter.type))
      return `${takes}, and this Provider passes ${nameOf(passed)}`;
  }
  // Of several matches, each may take only as many as it needs.
  const others = lookup.kind === "list" || resolution.verdict === "open" ? resolution.candidates : [];
  const taken = Math.max(
    given.length,
    ...others.map(({ injectable }) => (injectable ? parametersOf(injectable, "given").length : Infinity)),
  );
  if (passes.length <= taken || rest) return undefined;
  const own = given.length
    ? `takes only ${given.map(({ name }) => printable(name)).join(", ")} from its caller`
    : "has no Given parameter";
  return `${own}, and this Provider passes ${passes.length} argument${passes.length > 1 ? "s" : ""}`;
}

/** The type to ask for. */
function providerOf({ lookup, promised }: Dependency, given: readonly Given[]): string {
  const list = given.map((item) => `${printable(item.name)}${item.optional ? "?" : ""}: ${nameOf(item)}`).join(", ");
  const result = promised ? `Promise<${subjectName(lookup)}>` : subjectName(lookup);
  const provider = `Provider<${result}${given.length ? `, [${list}]` : ""}>`;
  return lookup.keyed ? `Keyed<${provider}>` : lookup.kind === "list" ? `${provider}[]` : provider;
}

export function callerArguments(graph: BindingGraph): Fault[] {
  const taking = new Set<InjectableFact | undefined>(
    graph.injectables.filter((item) => parametersOf(item, "given").length),
  );
  return graph.dependencies.flatMap((dependency): Fault | Fault[] => {
    const { live, lookup, resolution, owner, passes } = dependency;
    if (!live || !(taking.size || passes) || lookup.dynamic || resolution.verdict === "ambiguous" || owner?.alias)
      return [];
    for (const { injectable, file } of resolution.candidates) {
      if (!injectable || file.test || !(passes || taking.has(injectable))) continue;
      const given = parametersOf(injectable, "given");
      const fault = mismatch(graph, dependency, given);
      if (!fault) continue;
      return {
        code: codes.callerArguments,
        dependency,
        programs: dependency.programs,
        describe: () => [
          { text: `${injectableName(graph.facts, injectable)} ${fault}.`, at: injectable.at },
          dependencyLine(graph, dependency, injectable),
          {
            text: `Ask for ${providerOf(dependency, given)}${given.length ? "" : ", or mark its parameters Given<T>"}.`,
          },
        ],
      };
    }
    return [];
  });
}
