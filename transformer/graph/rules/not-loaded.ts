import { codes } from "../../model/problems";
import { chainAbove, listed, step } from "../faults";
import type { Fault, Line } from "../faults";
import { injectableName, lookupName, pathName } from "../names";
import type { Ask, Wiring } from "../wiring";
import { unmet } from "./missing";

function details(wiring: Wiring, ask: Ask): Line[] {
  const { facts, own } = wiring.project;
  const { unloaded } = ask.answer;
  const { entries } = wiring.program;
  const entry = pathName(facts, (entries.includes(ask.file) ? ask.file : entries[0]).file);
  const fix = own.has(unloaded[0].file.file)
    ? "Import its file, or call loadInjectionContainer() with a path that holds it."
    : "Import its module for its effects: an import that is used only for types is erased.";
  return [
    step(wiring, ask),
    ...chainAbove(wiring, ask),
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
      headline: `Nothing that provides ${lookupName(ask.lookup)} is loaded.`,
      details: () => details(wiring, ask),
    }));
}
