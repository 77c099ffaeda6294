import { codes } from "../../model/problems";
import type { Answer } from "../resolution/lookups";
import type { Ask } from "../resolution/requests";
import { causeOf, chainBelow } from "../messages/chains";
import type { Fault, Line } from "../messages/chains";
import { flowUp } from "../resolution/spread";
import type { Route, Vertex } from "../resolution/spread";
import { askerName, printable, subjectName } from "../messages/names";
import { EVERY } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { lifetime } from "../resolution/wiring";
import type { Wiring } from "../resolution/wiring";

/** Whether the owner keeps what the request gets. A singleton is built in no scope, where a scoped value is absent. */
function keeps({ timing, lookup, answer }: Ask): boolean {
  return timing !== "provider" && (answer.targets.length > 0 || !(lookup.optional || lookup.dynamic));
}

function onlyInScope({ candidates }: Answer): boolean {
  return candidates.length > 0 && candidates.every(({ supply }) => supply?.kind === "scoped");
}

function describe(wiring: Wiring, ask: Ask, route: Route): Line[] {
  const cause = causeOf(route);
  const kept = cause ? printable(cause.name) : subjectName(route.first!.lookup);
  const wanted = subjectName(ask.lookup) + (ask.lookup.kind === "list" ? "[]" : "");
  return [
    { text: `Singleton ${askerName(ask)} would keep scoped ${kept}.` },
    ...chainBelow(wiring, route),
    { text: `Ask for Provider<${wanted}> and call it inside a scope, or make ${askerName(ask)} scoped.` },
  ];
}

/** A singleton that needs something scoped: directly, through transients or lazily. */
export function captive(wiring: Wiring): Fault[] {
  const { files, asks, catalogue } = wiring;
  const seeds = new Map<Vertex, ProgramSet>();
  for (const file of files)
    for (const item of file.injectables) if (lifetime(item) === "scoped") seeds.set(item, EVERY);
  if (!catalogue.resolves) for (const { answer } of asks) if (onlyInScope(answer)) seeds.set(answer, EVERY);
  if (!seeds.size) return [];

  const scoped = flowUp(wiring, seeds, (ask, owner) => lifetime(owner) === "transient" && keeps(ask));
  return asks
    .filter((ask) => scoped.at(ask) && ask.owner && lifetime(ask.owner) === "singleton")
    .filter((ask) => ask.binding && ask.always && keeps(ask))
    .map((ask) => ({
      code: codes.captive,
      ask,
      programs: scoped.at(ask),
      describe: (program) => describe(wiring, ask, scoped.route(ask, program)!),
    }));
}
