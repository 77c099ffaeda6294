import type { InjectableFact, RequestFact } from "../../model/facts";
import { codes } from "../../model/problems";
import { involved } from "../resolution/lookups";
import type { Answer } from "../resolution/lookups";
import type { Layer } from "../composition/wrappers";
import { reach } from "../traversal";
import type { Ask } from "../resolution/requests";
import { causeOf, chainBelow } from "../messages/chains";
import type { Fault, Line } from "../messages/chains";
import { flowDown, flowUp } from "../flows/spread";
import type { Route } from "../flows/spread";
import { injectableName, lookupName, pathName, printable, subjectName } from "../messages/names";
import { EVERY, union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { lifetime } from "../resolution/wiring";
import type { Wiring } from "../resolution/wiring";
import { beforeAnyAwait } from "./unstarted";
import type { Unstarted } from "./unstarted";

/** Whether a request can wait. A lazy proxy and a `Provider` cannot, wherever they are asked for. */
function waits({ form, timing }: Ask): boolean {
  return form !== "sync" && timing === "now";
}

/** The default of a base's parameter: the subclass may pass an instance that was waited for. */
function mayBePassed({ owner, site, always }: Ask): boolean {
  return owner !== undefined && !always && (site as RequestFact).parameter !== undefined;
}

/** Whether `startContainer` can know of an injectable: it is declared, wraps one that is, or their parameters lead to it. */
function knownAtStart({ injectables, derived, asksOf }: Wiring): (injectable: InjectableFact) => boolean {
  if (!derived.size) return () => true;
  const isDeclared = (item: InjectableFact): boolean =>
    !derived.has((derived.get(item) as Layer | undefined)?.around ?? item);
  const known = reach(injectables.filter(isDeclared), (owner) =>
    asksOf(owner).flatMap(({ form, answer }) => (form === "parameter" ? builtFor(answer) : [])),
  );
  return (injectable) => known.has(injectable);
}

function builtFor(answer: Answer): InjectableFact[] {
  return involved(answer).flatMap((source) => source.injectable ?? []);
}

/** The programs in which an instance may exist before a sync request comes: it is kept, and something awaits it. */
function mayBeBuilt(
  wiring: Wiring,
  startable: (injectable: InjectableFact) => boolean,
): (injectable: InjectableFact) => ProgramSet {
  const { files, programs, asks } = wiring;
  const starting = union(files.filter((file) => file.starts).map((file) => programs.of(file).possible));
  const awaiting = new Map(asks.filter((ask) => ask.form === "async" || ask.promised).map((ask) => [ask, EVERY]));
  const awaited = flowDown(wiring, awaiting, (ask) => waits(ask) || Boolean(ask.promised), builtFor);
  return (injectable) => {
    const kept = lifetime(injectable);
    return kept === "transient"
      ? 0n
      : awaited.at(injectable) | (kept === "scoped" || !startable(injectable) ? 0n : starting);
  };
}

function natureOf({ form, resource }: InjectableFact): string {
  return form === "class" ? "has an async `init`" : `is an async ${resource ? "resource" : "factory"}`;
}

function describe(wiring: Wiring, ask: Ask, route: Route, startable: (injectable: InjectableFact) => boolean): Line[] {
  const cause = causeOf(route)!;
  const target = route.previous!.last?.owner ?? cause;
  const early =
    lifetime(target) === "singleton" || lifetime(cause) === "singleton"
      ? "await startContainer() first"
      : `make ${printable(cause.name)} a singleton and await startContainer() first`;
  const provider = `Provider<Promise<${subjectName(ask.lookup)}>>`;
  const direct = {
    now: `Use ${ask.lookup.kind === "list" ? "injectMultipleAsync" : "injectAsync"}()`,
    lazy: "Drop `lazy`",
    provider: `Ask for ${ask.lookup.keyed ? `Keyed<${provider}>` : provider}`,
  }[ask.timing];
  const fix = startable(cause)
    ? `${direct}, or ${early}.`
    : `${direct}. startContainer() closes a generic only for the parameters of injectables.`;
  const promising = `Have the Provider give a promise: Provider<Promise<${subjectName(ask.lookup)}>, [...]>.`;
  return [
    { text: `${lookupName(ask.lookup)} is async, and this request cannot wait for it.` },
    ...chainBelow(wiring, route),
    {
      text: `${injectableName(wiring.facts, cause)} ${natureOf(cause)}.`,
      at: cause.at,
    },
    { text: ask.passes ? promising : fix },
  ];
}

function describeUnstarted(wiring: Wiring, ask: Ask, route: Route, { file }: Unstarted): Line[] {
  const cause = causeOf(route)!;
  const path = pathName(wiring.facts, file.file);
  return [
    { text: `${lookupName(ask.lookup)} is async, and ${path} asks for it before anything can have awaited it.` },
    ...chainBelow(wiring, route),
    { text: `${injectableName(wiring.facts, cause)} ${natureOf(cause)}.`, at: cause.at },
    {
      text: `Use \`await ${ask.lookup.kind === "list" ? "injectMultipleAsync" : "injectAsync"}()\`, or make the request after \`await startContainer()\`: in a function, or in a file that imports the one that awaits.`,
    },
  ];
}

/** A request that cannot wait, for something that an async factory has yet to make. */
export function syncOfAsync(wiring: Wiring): Fault[] {
  const factories = wiring.injectables.filter((injectable) => injectable.async);
  if (!factories.length) return [];
  const startable = knownAtStart(wiring);
  const built = mayBeBuilt(wiring, startable);
  const seeds = new Map(factories.map((factory) => [factory, EVERY]));
  const passes = (ask: Ask): boolean => ask.binding && ask.always && ask.form === "parameter" && waits(ask);
  const pending = flowUp(wiring.asks, seeds, passes, (injectable) => ~built(injectable));
  const atFirst = flowUp(wiring.asks, seeds, passes);
  const unstarted = beforeAnyAwait(wiring);
  return (
    wiring.asks
      .filter((ask) => atFirst.at(ask) && ask.binding && !waits(ask) && !ask.promised && !mayBePassed(ask))
      // An alias only names its target. The request that goes through it builds that.
      .filter((ask) => ask.owner?.alias === undefined)
      .flatMap((ask): Fault | Fault[] => {
        const fault = { code: codes.async, ask };
        if (pending.at(ask)) {
          return {
            ...fault,
            programs: pending.at(ask),
            describe: (program) => describe(wiring, ask, pending.route(ask, program)!, startable),
          };
        }
        const early = ask.timing === "now" ? unstarted(ask) : undefined;
        if (!early || !(early.programs & atFirst.at(ask))) return [];
        return {
          ...fault,
          at: early.at,
          programs: early.programs & atFirst.at(ask),
          // A file that `node --import` names may have started the container.
          warns: "always",
          describe: (program) => describeUnstarted(wiring, ask, atFirst.route(ask, program)!, early),
        };
      })
  );
}
