// The arguments of a `Provider` must fill the `Given` parameters of what it builds.
import { typeName } from "../../../runtime/core/errors";
import type { Shape, InjectableFact, Passed } from "../../model/facts";
import { codes } from "../../model/problems";
import { step } from "../messages/chains";
import type { Fault } from "../messages/chains";
import { injectableName, printable, subjectName } from "../messages/names";
import type { Ask } from "../resolution/requests";
import { parametersOf } from "../resolution/request-parts";
import type { Wiring } from "../resolution/wiring";

type Given = Extract<Shape, { kind: "given" }>;

const nameOf = ({ type }: Passed): string => printable(typeName(type));

/** What is wrong with a request's arguments, as the end of a sentence that starts with the injectable. */
function mismatch(
  { facts }: Wiring,
  { passes = [], lookup, answer }: Ask,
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
    if (passed && facts.fits?.(passed.type, parameter.type) === false)
      return `${takes}, and this Provider passes ${nameOf(passed)}`;
  }
  // Of several matches, each may take only as many as it needs.
  const others = lookup.kind === "list" || answer.verdict === "open" ? answer.candidates : [];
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
function providerOf({ lookup, promised }: Ask, given: readonly Given[]): string {
  const list = given.map((item) => `${printable(item.name)}${item.optional ? "?" : ""}: ${nameOf(item)}`).join(", ");
  const result = promised ? `Promise<${subjectName(lookup)}>` : subjectName(lookup);
  const provider = `Provider<${result}${given.length ? `, [${list}]` : ""}>`;
  return lookup.keyed ? `Keyed<${provider}>` : lookup.kind === "list" ? `${provider}[]` : provider;
}

export function callerArguments(wiring: Wiring): Fault[] {
  const taking = new Set<InjectableFact | undefined>(
    wiring.injectables.filter((item) => parametersOf(item, "given").length),
  );
  return wiring.asks.flatMap((ask): Fault | Fault[] => {
    const { live, lookup, answer, owner, passes } = ask;
    if (!live || !(taking.size || passes) || lookup.dynamic || answer.verdict === "ambiguous" || owner?.alias)
      return [];
    for (const { injectable, file } of answer.candidates) {
      if (!injectable || file.test || !(passes || taking.has(injectable))) continue;
      const given = parametersOf(injectable, "given");
      const fault = mismatch(wiring, ask, given);
      if (!fault) continue;
      return {
        code: codes.callerArguments,
        ask,
        programs: ask.programs,
        describe: () => [
          { text: `${injectableName(wiring.facts, injectable)} ${fault}.`, at: injectable.at },
          step(wiring, ask, injectable),
          { text: `Ask for ${providerOf(ask, given)}${given.length ? "" : ", or mark its parameters Given<T>"}.` },
        ],
      };
    }
    return [];
  });
}
