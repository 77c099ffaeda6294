// What stands in for an injectable only in a test, or only if a resolver happens to answer, does not provide it.
import type { FileFacts } from "../../../model/facts";
import { codes } from "../../../model/problems";
import { listed } from "../../messages/chains";
import type { Fault, Line } from "../../messages/chains";
import { injectableName, placeName, subjectName } from "../../messages/names";
import type { ProgramSet } from "../../programs/sets";
import { admits } from "../../resolution/lookups";
import type { Ask } from "../../resolution/requests";
import { mayShadow } from "../../resolution/sources";
import type { Source } from "../../resolution/sources";
import type { Wiring } from "../../resolution/wiring";
import { describeMissing } from "./missing";
import { describeUnloaded } from "./not-loaded";

/** Whether a file runs only with the tests, in some programs: it is one, or it overrides and they do not import it. */
function servesTestsIn({ programs, own }: Wiring, among: ProgramSet): (file: FileFacts) => boolean {
  return (file) => {
    const { checked, tested } = programs.of(file);
    if (file.test) return checked === 0n;
    const overrides = own.has(file.file) && file.supplies.some(({ kind }) => kind === "test");
    return overrides && (among & programs.closed ? !(checked & among & programs.closed) : tested);
  };
}

function faultOf(wiring: Wiring, ask: Ask): Fault | undefined {
  const { facts, programs, catalogue, own } = wiring;
  const { lookup, answer, file } = ask;
  const servesTests = servesTestsIn(wiring, ask.programs);
  if (!answer.candidates.every((source) => servesTests(source.file))) return undefined;
  // What only tests import may rely on them, and a package may give a resolver to answer for its own types.
  const { checked, tested } = programs.of(file);
  if (servesTests(file) || (tested && programs.closed && !(checked & programs.closed))) return undefined;
  const resolvers = lookup.exact ? [] : catalogue.resolvers;
  if (resolvers.some((holder) => !own.has(holder.file))) return undefined;
  const matches = catalogue.matching(lookup, lookup.options).filter((source) => admits(lookup, source));
  const others = matches.filter((source) => !servesTests(source.file));
  if (others.some((source) => source.file.test || mayShadow(source))) return undefined;
  // One that the program has is no match there, since a load gives it a namespace.
  const unloaded = others.filter((source) => !(programs.of(source.file).possible & ask.programs));

  const inTest = ({ injectable, supply }: Source): Line =>
    injectable
      ? { text: `${injectableName(facts, injectable)} provides it, but only in tests.`, at: injectable.at }
      : { text: `Only a test supplies it (${placeName(facts, supply!.at)}).`, at: supply!.at };
  const remarks = (): Line[] => [
    ...listed(answer.candidates, inTest),
    ...resolvers.slice(0, 1).map(({ supplies }) => {
      const { at } = supplies.find(({ kind }) => kind === "resolver")!;
      const expectation =
        lookup.id === undefined ? "expectInjectable({ qualifier })" : `expectInjectable<${subjectName(lookup)}>()`;
      return { text: `If a resolver (${placeName(facts, at)}) gives it, say so with ${expectation}.`, at };
    }),
  ];
  // A test that runs an entry file may be all that ever does.
  const underTest = programs.entries.some(
    (entry) => programs.of(entry).tested && programs.of(entry).entry & ask.programs,
  );
  return {
    code: unloaded.length ? codes.notLoaded : codes.missing,
    ask,
    programs: ask.programs,
    warns: underTest || resolvers.some((holder) => !servesTests(holder)) ? "always" : "unless it is made",
    describe: (program, thorough) =>
      unloaded.length
        ? describeUnloaded(wiring, ask, program, unloaded, remarks())
        : describeMissing(wiring, ask, program, thorough, remarks()),
  };
}

/** The faults of those of `asks` that only a test or a resolver may meet. */
export function standIns(wiring: Wiring, asks: readonly Ask[] = wiring.asks): Fault[] {
  return asks
    .filter(({ live, lookup, answer }) => live && answer.verdict === "open" && !lookup.optional && !lookup.dynamic)
    .flatMap((ask) => faultOf(wiring, ask) ?? []);
}
