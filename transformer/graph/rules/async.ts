import type { InjectableFact } from "../../model/facts";
import { codes } from "../../model/problems";
import type { Answer } from "../answers";
import { chainBelow } from "../faults";
import type { Fault, Line } from "../faults";
import { injectableName, lookupName, printable } from "../names";
import { spreadUp } from "../spread";
import type { Descent } from "../spread";
import { reach } from "../traversal";
import { lifetime } from "../wiring";
import type { Ask, Wiring } from "../wiring";

/** Whether a request can wait. A lazy proxy and a `Provider` cannot, wherever they are asked for. */
function waits({ form, timing }: Ask): boolean {
  return form !== "sync" && timing === "now";
}

/** Whether an injectable's instance may exist before a sync request comes: it is kept, and something awaits it. */
function mayBeBuilt({ program, asks, asksOf }: Wiring): (injectable: InjectableFact) => boolean {
  const starts = [...program.possible].some((file) => file.starts);
  const answers = (from: readonly Ask[]): Answer[] => from.filter(waits).map((ask) => ask.answer);
  const awaited = reach<InjectableFact | Answer>(answers(asks.filter((ask) => ask.form === "async")), (vertex) =>
    "candidates" in vertex ? vertex.candidates.flatMap((source) => source.injectable ?? []) : answers(asksOf(vertex)),
  );
  return (injectable) => {
    const kept = lifetime(injectable);
    return kept !== "transient" && (awaited.has(injectable) || (starts && kept !== "scoped"));
  };
}

function details(wiring: Wiring, ask: Ask, descent: Descent, cause: InjectableFact): Line[] {
  const target = descent.target!;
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
    ...chainBelow(wiring, ask, descent),
    { text: `${injectableName(wiring.project.facts, cause)} is an async factory.`, at: cause.at },
    { text: `${direct}, or ${early}.` },
  ];
}

/** A request that cannot wait, for something that an async factory has yet to make. */
export function syncOfAsync(wiring: Wiring): Fault[] {
  if (![...wiring.program.possible].some((file) => file.injectables.some((injectable) => injectable.async))) return [];
  const built = mayBeBuilt(wiring);
  const pending = spreadUp(wiring.asks, {
    has: (injectable) => injectable.async && !built(injectable),
    carries: (ask, owner) => ask.form === "parameter" && waits(ask) && !built(owner),
  });
  return wiring.asks.flatMap((ask) => {
    const descent = pending.get(ask.answer);
    if (!descent || !ask.binding || waits(ask)) return [];
    return {
      code: codes.async,
      ask,
      headline: `${lookupName(ask.lookup)} is async, and this request cannot wait for it.`,
      details: () => details(wiring, ask, descent, (descent.last ?? descent).target!),
    };
  });
}
