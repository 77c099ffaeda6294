// Which injectables a program has a use for, and through which requests. A shared folder may hold injectables that
// one program loads and never asks for; what they lack there is no fault.
import type { InjectableFact, RequestFact } from "../model/facts";
import type { Answer } from "./answers";
import { cached } from "./maps";
import { lifetime } from "./wiring";
import type { Ask, Wiring } from "./wiring";

/** The shortest way from a first request to an injectable. */
export interface Trail {
  /** The request that gets the injectable. */
  readonly ask: Ask;
  readonly target: InjectableFact;
  readonly previous: Trail | undefined;
  /** The number of requests on it. */
  readonly length: number;
  /** The step of the first request, if that is another. */
  readonly first: Trail | undefined;
  /** The last request on it that is in the project's own files. */
  readonly visible: Ask | undefined;
}

export interface Demand {
  /** Whether the program makes a request, as far as the compiler can tell. */
  makes(ask: Ask): boolean;
  trailTo(injectable: InjectableFact | undefined): Trail | undefined;
}

function explore({ project, program, asks, asksOf }: Wiring): Demand {
  const trails = new Map<InjectableFact, Trail | undefined>();
  const followed = new Set<Answer>();
  const spread = (starts: readonly Ask[]): void => {
    const queue = [...starts];
    for (const ask of queue) {
      if (!ask.binding || followed.has(ask.answer)) continue;
      followed.add(ask.answer);
      const previous = ask.owner && trails.get(ask.owner);
      const visible = project.own.has(ask.site.at.file) ? ask : previous?.visible;
      const length = (previous?.length ?? 0) + 1;
      for (const target of ask.answer.targets) {
        if (trails.has(target)) continue;
        trails.set(target, { ask, target, previous, length, first: previous?.first ?? previous, visible });
        for (const next of asksOf(target)) queue.push(next);
      }
    }
  };

  const entries = new Set(program.entries);
  const exclusive = ({ file }: Ask): boolean =>
    project.own.has(file.file) && program.checked.has(file) && (entries.has(file) || project.holders.get(file) === 1);
  const atOnce = (ask: Ask): boolean => (ask.site as RequestFact).body === undefined && program.certain.has(ask.file);
  const isFirst = (ask: Ask): boolean => !ask.owner && (exclusive(ask) || (ask.always && atOnce(ask)));
  spread(asks.filter(isFirst));

  const starts = [...program.certain].some((file) => file.starts);
  for (const ask of asks) {
    const { owner } = ask;
    if (!owner || trails.has(owner)) continue;
    const started =
      starts && lifetime(owner) === "singleton" && !owner.options.fallback && program.certain.has(ask.file);
    if (!started && !exclusive(ask)) continue;
    trails.set(owner, undefined);
    spread(asksOf(owner));
  }
  return {
    makes: (ask) => (ask.owner ? trails.has(ask.owner) : isFirst(ask)),
    trailTo: (injectable) => injectable && trails.get(injectable),
  };
}

const demands = new WeakMap<Wiring, Demand>();

/** Only a fault needs it, so a sound project never pays for it. */
export function demandOf(wiring: Wiring): Demand {
  return cached(demands, wiring, () => explore(wiring));
}
