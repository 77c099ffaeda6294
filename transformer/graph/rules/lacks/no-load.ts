// Programs that make no load. Each of these rules looks at the project anew, with nothing but imports to join its files.
import type { FileFacts, ProjectFacts } from "../../../model/facts";
import { codes } from "../../../model/problems";
import type { Fault } from "../../messages/chains";
import { findPrograms } from "../../programs/entries";
import { union } from "../../programs/sets";
import type { ProgramSet } from "../../programs/sets";
import { rootsOf, scriptsWithNoLoad } from "../../programs/unloading";
import { triggersOf } from "../../flows/certainty";
import type { Ask } from "../../resolution/requests";
import { flowDown } from "../../flows/spread";
import { wire } from "../../resolution/wiring";
import type { Wiring } from "../../resolution/wiring";
import { unmet } from "./missing";
import { describeUnloaded } from "./not-loaded";
import { standIns } from "./stand-ins";

/** Faults, with the wiring whose programs they name. */
export interface Inquiry {
  readonly wiring: Wiring;
  readonly faults: readonly Fault[];
}

function faultOf(wiring: Wiring, ask: Ask, programs: ProgramSet, warns: Fault["warns"]): Fault {
  const describe: Fault["describe"] = (program) => describeUnloaded(wiring, ask, program, ask.answer.unloaded);
  return { code: codes.notLoaded, ask, programs, warns, describe };
}

/** What a script asks for, by itself or through what it gets, and does not import. */
function inScripts(facts: ProjectFacts, scripts: readonly FileFacts[], warns: Fault["warns"]): Inquiry {
  const wiring = wire(facts, findPrograms(facts, scripts));
  const { programs, asks } = wiring;
  const first = asks.map((ask): [Ask, ProgramSet] => {
    const triggered = triggersOf(wiring, ask).map(({ file }) => programs.of(file).certain);
    return [ask, union(triggered) | (ask.owner ? 0n : programs.of(ask.file).entry)];
  });
  const made = flowDown(wiring, new Map(first), (ask) => ask.binding);
  const lacking = asks.filter((ask) => made.at(ask) && unmet(ask) && ask.answer.unloaded.length);
  // A resolver, or a test that overrides, leaves the answer open.
  const open = standIns(
    wiring,
    asks.filter((ask) => made.at(ask)),
  ).filter(({ code }) => code === codes.notLoaded);
  const faults = [
    ...lacking.map((ask) => faultOf(wiring, ask, made.at(ask), warns)),
    ...open.map((fault): Fault => ({ ...fault, programs: made.at(fault.ask), warns: "always" })),
  ];
  return { wiring, faults };
}

/** A class that is asked for by its own name, where no file that leads to the request also leads to the class. */
function erasedImports(facts: ProjectFacts): Inquiry {
  const wiring = wire(facts, findPrograms(facts, rootsOf(facts)));
  const byName = (ask: Ask): boolean =>
    unmet(ask) &&
    ask.answer.unloaded.some(({ injectable, types }) => injectable!.form === "class" && types[0] === ask.lookup.id);
  const lacking = new Map<unknown, ProgramSet>();
  const asks = wiring.asks.filter((ask) => byName(ask) && wiring.own.has(ask.file.file));
  for (const { site, programs } of asks) lacking.set(site, programs | (lacking.get(site) ?? 0n));
  const everywhere = asks.filter(({ site, file }) => !(wiring.programs.of(file).checked & ~lacking.get(site)!));
  return { wiring, faults: everywhere.map((ask) => faultOf(wiring, ask, ask.programs, "always")) };
}

/** How the paths start that it may import unseen: by a computed path, or through code that the compiler does not read. */
function unseenImports({ importsUnknown, code }: FileFacts): readonly string[] {
  const unseen = /^\.\.?\/(.*\/)?([^./]+|.*\.([cm]?jsx?|vue|svelte|astro|mdx))$/;
  if (code?.top.some((step) => step.kind === "import" && !step.file && unseen.test(step.specifier))) return [""];
  return importsUnknown ? (code?.computed ?? [""]) : [];
}

export function withNoLoad(facts: ProjectFacts): Inquiry[] {
  const own = facts.files.filter((file) => !file.test);
  const asks = ({ requests, injectables }: FileFacts): boolean =>
    requests.length > 0 || injectables.some((item) => item.needs.length);
  if (!own.some(asks)) return [];
  const unseen = [...new Set(own.flatMap(unseenImports))];
  const scripts = scriptsWithNoLoad(facts).filter(({ file }) => !unseen.some((start) => file.startsWith(start)));
  // A script may be run after a file that loads, as with `node --import`.
  if (facts.files.some((file) => file.loads.length)) return scripts.length ? [inScripts(facts, scripts, "always")] : [];
  if (unseen.length) return [];
  return [...(scripts.length ? [inScripts(facts, scripts, "unless it is made")] : []), erasedImports(facts)];
}
