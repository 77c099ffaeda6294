import { codes } from "../../../model/problems";
import { chainBelow, listed } from "../../messages/chains";
import type { Fault } from "../../messages/chains";
import { askerName, injectableName, lookupName } from "../../messages/names";
import { EVERY } from "../../programs/sets";
import type { Answer } from "../../resolution/lookups";
import type { Ask } from "../../resolution/requests";
import { flowUp } from "../../flows/spread";
import { lifetime } from "../../resolution/wiring";
import type { Wiring } from "../../resolution/wiring";

/** A singleton of the root container that needs what only a child container has. It is built from what the root sees. */
export function childValues(wiring: Wiring): Fault[] {
  const { facts, files, asks, hints, catalogue, programs } = wiring;
  if (catalogue.resolves || files.some((file) => file.hints?.ownsSingletons)) return [];
  const inChild = ({ candidates }: Answer): boolean =>
    candidates.length > 0 && candidates.every(({ injectable }) => hints.ofInjectable(injectable).inChild);
  const seeds = new Map(
    asks
      .filter(({ answer, lookup }) => !lookup.optional && !lookup.dynamic && inChild(answer))
      .map(({ answer }) => [answer, EVERY]),
  );
  if (!seeds.size) return [];
  const needs = ({ binding, always, timing }: Ask): boolean => binding && always && timing !== "provider";
  const flow = flowUp(asks, seeds, (ask, owner) => needs(ask) && lifetime(owner) === "transient");
  // A late load may put the singleton into the child too.
  const loadedLate = new Set(files.flatMap((file) => file.loads.filter(programs.isLate).flatMap((load) => load.files)));
  return asks
    .filter(
      (ask) =>
        flow.at(ask) &&
        needs(ask) &&
        ask.owner &&
        lifetime(ask.owner) === "singleton" &&
        !loadedLate.has(ask.file.file),
    )
    .map((ask) => ({
      code: codes.missing,
      ask,
      programs: flow.at(ask) & programs.of(ask.file).hoisted,
      warns: "always",
      describe(program) {
        const route = flow.route(ask, program)!;
        const { lookup, answer } = route.first!;
        return [
          {
            text: `Nothing provides ${lookupName(lookup)} in the root container, where singleton ${askerName(ask)} is built.`,
          },
          ...chainBelow(wiring, route),
          ...listed(answer.candidates, ({ injectable }) => ({
            text: `${injectableName(facts, injectable!)} is registered in a child container.`,
            at: injectable!.at,
          })),
          {
            text: `Make that container with createContainer({ ownSingletons: true }), so that it builds its own ${askerName(ask)}.`,
          },
        ];
      },
    }));
}
