import { codes } from "../../model/problems";
import type { Ask } from "../resolution/requests";
import { chainAbove, listed } from "../messages/chains";
import type { Fault, Line } from "../messages/chains";
import { injectableName, lookupName, pathName } from "../messages/names";
import type { Wiring } from "../resolution/wiring";
import { unmet } from "./missing";

function describe(wiring: Wiring, ask: Ask, program: number): Line[] {
  const { facts, own, programs } = wiring;
  const { unloaded } = ask.answer;
  // The program that has no entry may evaluate any file, so it never has this fault.
  const entry = pathName(facts, programs.entries[program].file);
  const fix = own.has(unloaded[0].file.file)
    ? "Import its file, or call loadInjectionContainer() with a path that holds it."
    : "Import its module for its effects: an import that is used only for types is erased.";
  return [
    { text: `Nothing that provides ${lookupName(ask.lookup)} is loaded.` },
    ...chainAbove(wiring, ask, program),
    ...listed(unloaded, ({ injectable }) => ({
      text: `${injectableName(facts, injectable!)} provides it, but ${entry} neither loads nor imports that file.`,
      at: injectable!.at,
    })),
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
      describe: (program) => describe(wiring, ask, program),
    }));
}
