import { codes } from "../../../model/problems";
import type { Ask } from "../../resolution/requests";
import { chainAbove, listed } from "../../messages/chains";
import type { Fault, Line } from "../../messages/chains";
import { injectableName, lookupName, pathName } from "../../messages/names";
import { only } from "../../programs/sets";
import type { Source } from "../../resolution/sources";
import type { Wiring } from "../../resolution/wiring";
import { unmet } from "./missing";

/** `unloaded` would match, if the program evaluated their files. */
export function describeUnloaded(
  wiring: Wiring,
  ask: Ask,
  program: number,
  unloaded: readonly Source[],
  remarks: Line[] = [],
): Line[] {
  const { facts, own, programs } = wiring;
  // The program that has no entry may evaluate any file, so it never has this fault.
  const entry = pathName(facts, programs.entries[program].file);
  const absent = unloaded.map(
    (source) => source.aliases?.find((alias) => !(programs.of(alias.file).possible & only(program))) ?? source,
  );
  const named = unloaded.some(({ injectable, types }) => injectable!.form === "class" && types[0] === ask.lookup.id);
  const erased = named && !facts.files.some((file) => file.loads.length);
  const fix = !own.has(absent[0].file.file)
    ? "Import its module for its effects: an import that is used only for types is erased."
    : erased
      ? "An import that is used only for types is erased. Import the file for its effects, or call loadInjectionContainer()."
      : "Import its file, or call loadInjectionContainer() with a path that holds it.";
  return [
    { text: `Nothing that provides ${lookupName(ask.lookup)} is loaded.` },
    ...chainAbove(wiring, ask, program),
    ...listed(absent, ({ injectable }) => ({
      text: `${injectableName(facts, injectable!)} provides it, but ${entry} neither loads nor imports that file.`,
      at: injectable!.at,
    })),
    ...remarks,
    { text: fix },
  ];
}

/** A request whose only matches are in files that the program never evaluates. */
export function notLoaded(wiring: Wiring): Fault[] {
  return wiring.asks
    .filter((ask) => unmet(ask) && ask.answer.unloaded.length)
    .map((ask) => ({
      code: codes.notLoaded,
      ask,
      programs: ask.programs,
      warns: ask.binding ? undefined : "unless it is made",
      describe: (program) => describeUnloaded(wiring, ask, program, ask.answer.unloaded),
    }));
}
