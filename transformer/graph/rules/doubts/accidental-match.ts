// Matches that the ids allow, and that hardly anyone means.
import { typeName } from "../../../../runtime/core/errors";
import type { InjectableFact } from "../../../model/facts";
import { isPrimitiveArray } from "../../../model/facts/hints";
import { codes } from "../../../model/problems";
import { step } from "../../messages/chains";
import type { Fault } from "../../messages/chains";
import { askerName, injectableName, printable, quoted, subjectName } from "../../messages/names";
import type { Ask } from "../../resolution/requests";
import type { Wiring } from "../../resolution/wiring";

/** The fault and the fix. */
type Words = readonly [string, string];

const nameOf = (id: string): string => printable(typeName(id));

function otherAlias({ facts, hints }: Wiring, ask: Ask, match: InjectableFact): Words | undefined {
  const { alias } = hints.ofSite(ask.site);
  const { aliases } = hints.ofInjectable(match);
  if (!alias || !aliases || aliases.some((name) => alias.includes(name))) return undefined;
  return [
    `This request for ${nameOf(alias[0])} gets ${injectableName(facts, match)}, which is declared as ${nameOf(aliases[0])}: both are only names of ${subjectName(ask.lookup)}.`,
    "Tell them apart with qualifiers, or with an interface that extends the array.",
  ];
}

function replacesDefault({ facts, hints }: Wiring, ask: Ask, match: InjectableFact): Words | undefined {
  if (ask.form !== "parameter" || ask.site.shape.kind !== "ifProvided" || ask.timing === "provider") return undefined;
  const id = ask.lookup.id!;
  const { qualifier } = match.options;
  const parameter = hints.ofSite(ask.site).parameter;
  const replaced = `replaces the default of ${parameter ? `parameter ${printable(parameter)}` : "a parameter"} of ${askerName(ask)}`;
  if (isPrimitiveArray(id) && qualifier !== undefined) {
    return [
      `${injectableName(facts, match)} ${replaced}, though that does not ask for qualifier ${quoted(qualifier)}.`,
      "Give the parameter a qualifier with Named<T> or Autowired<T, { qualifier }>, or make it a field.",
    ];
  }
  if (!hints.ofInjectable(match).platformBases?.includes(id.replace(/<.*/, ""))) return undefined;
  return [
    `${injectableName(facts, match)} ${replaced}, only because it extends ${subjectName(ask.lookup)}.`,
    `Make the parameter a field to keep its default, or give it the type ${printable(match.name)} to ask for that.`,
  ];
}

export function accidentalMatch(wiring: Wiring): Fault[] {
  return wiring.asks.flatMap((ask): Fault | Fault[] => {
    const { live, lookup, answer } = ask;
    const { qualifier, group, namespace } = lookup.options;
    const narrowed = (qualifier ?? group ?? namespace) !== undefined || lookup.dynamic;
    if (!live || narrowed || lookup.kind === "list" || lookup.id === undefined || answer.verdict === "ambiguous")
      return [];
    for (const { injectable, file } of answer.candidates) {
      if (!injectable || file.test) continue;
      const words = otherAlias(wiring, ask, injectable) ?? replacesDefault(wiring, ask, injectable);
      if (!words) continue;
      return {
        code: codes.accidentalMatch,
        ask,
        programs: ask.programs,
        warns: "always",
        describe: () => [{ text: words[0], at: injectable.at }, step(wiring, ask), { text: words[1] }],
      };
    }
    return [];
  });
}
