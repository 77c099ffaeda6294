import type { InjectableFact, RequestFact } from "../../model/facts";
import { codes } from "../../model/problems";
import { involved } from "../resolution/lookups";
import type { Ask } from "../resolution/requests";
import { causeOf, chainBelow } from "../messages/chains";
import type { Fault, Line } from "../messages/chains";
import { flowDown, flowUp } from "../resolution/spread";
import type { Route, Vertex } from "../resolution/spread";
import { injectableName, lookupName, printable } from "../messages/names";
import { EVERY, union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { lifetime } from "../resolution/wiring";
import type { Wiring } from "../resolution/wiring";

/** Whether a request can wait. A lazy proxy and a `Provider` cannot, wherever they are asked for. */
function waits({ form, timing }: Ask): boolean {
  return form !== "sync" && timing === "now";
}

/** The default of a base's parameter: the subclass may pass an instance that was waited for. */
function mayBePassed({ owner, site, always }: Ask): boolean {
  return owner !== undefined && !always && (site as RequestFact).parameter !== undefined;
}

/** The programs in which an instance may exist before a sync request comes: it is kept, and something awaits it. */
function mayBeBuilt(wiring: Wiring): (injectable: InjectableFact) => ProgramSet {
  const { files, programs, asks, derived, injectables } = wiring;
  const starting = union(files.filter((file) => file.starts).map((file) => programs.of(file).possible));
  const awaiting = new Map<Vertex, ProgramSet>(asks.filter((ask) => ask.form === "async").map((ask) => [ask, EVERY]));
  // A start cannot know the types that a generic injectable will be asked for, beyond those that singletons need.
  const isClosed = (item: InjectableFact): boolean => derived.has(item) && item.wraps === undefined;
  for (const item of starting && derived.size ? injectables : []) {
    if (lifetime(item) === "singleton" && !isClosed(item)) awaiting.set(item, starting);
  }
  const awaited = flowDown(wiring, awaiting, waits, (answer) =>
    involved(answer).flatMap((source) => source.injectable ?? []),
  );
  return (injectable) => {
    const kept = lifetime(injectable);
    return kept === "transient"
      ? 0n
      : awaited.at(injectable) | (kept === "scoped" || isClosed(injectable) ? 0n : starting);
  };
}

function describe(wiring: Wiring, ask: Ask, route: Route): Line[] {
  const cause = causeOf(route)!;
  const target = route.previous!.last?.owner ?? cause;
  const early =
    lifetime(target) === "singleton" || lifetime(cause) === "singleton"
      ? "await startContainer() first"
      : `make ${printable(cause.name)} a singleton and await startContainer() first`;
  const direct = {
    now: `Use ${ask.lookup.kind === "list" ? "injectMultipleAsync" : "injectAsync"}()`,
    lazy: "Drop `lazy`",
    provider: "Ask without a Provider",
  }[ask.timing];
  return [
    { text: `${lookupName(ask.lookup)} is async, and this request cannot wait for it.` },
    ...chainBelow(wiring, route),
    {
      text: `${injectableName(wiring.facts, cause)} ${cause.form === "class" ? "has an async `init`" : `is an async ${cause.resource ? "resource" : "factory"}`}.`,
      at: cause.at,
    },
    { text: `${direct}, or ${early}.` },
  ];
}

/** A request that cannot wait, for something that an async factory has yet to make. */
export function syncOfAsync(wiring: Wiring): Fault[] {
  const factories = wiring.injectables.filter((injectable) => injectable.async);
  if (!factories.length) return [];
  const built = mayBeBuilt(wiring);
  const pending = flowUp(
    wiring.asks,
    new Map(factories.map((factory) => [factory, EVERY])),
    (ask) => ask.binding && ask.always && ask.form === "parameter" && waits(ask),
    (injectable) => ~built(injectable),
  );
  return wiring.asks
    .filter((ask) => pending.at(ask) && ask.binding && !waits(ask) && !mayBePassed(ask))
    .map((ask) => ({
      code: codes.async,
      ask,
      programs: pending.at(ask),
      describe: (program) => describe(wiring, ask, pending.route(ask, program)!),
    }));
}
