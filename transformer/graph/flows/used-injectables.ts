// Which injectables a program has a use for, and through which requests. A shared folder may hold injectables that
// one program loads and never asks for; what they lack there is no fault.
import type { FileFacts, InjectableFact, RequestFact } from "../../model/facts";
import type { Ask } from "../resolution/requests";
import { flowDown } from "./spread";
import type { Route, Vertex } from "./spread";
import { cached } from "../maps";
import { union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { lifetime } from "../resolution/wiring";
import type { Wiring } from "../resolution/wiring";

export interface Demand {
  /** The programs that make a request, as far as the compiler can tell. */
  makes(ask: Ask): ProgramSet;
  /** The requests through which a program comes to build an injectable. */
  routeTo(injectable: InjectableFact, program: number): Route | undefined;
}

function explore(wiring: Wiring): Demand {
  const { files, own, programs, asks } = wiring;
  /** All that a file holds is there for the program that starts at it, or that alone evaluates it. */
  const exclusive = (file: FileFacts): ProgramSet => {
    const { entry, holders } = programs.of(file);
    return own.has(file.file) ? entry | (holders & (holders - 1n) ? 0n : holders) : 0n;
  };
  const starting = union(files.filter((file) => file.starts).map((file) => programs.of(file).certain));

  const first = new Map<Vertex, ProgramSet>();
  const owners = new Map<Vertex, ProgramSet>();
  for (const ask of asks) {
    const { owner, file, site, always } = ask;
    const { certain } = programs.of(file);
    // A derived injectable is there only for what asks for it.
    if (owner && wiring.derived.has(owner)) continue;
    if (owner) {
      const started = lifetime(owner) === "singleton" && !owner.options.fallback;
      owners.set(owner, exclusive(file) | (started ? starting & certain : 0n));
    } else {
      const atOnce = always && (site as RequestFact).body === undefined;
      first.set(ask, exclusive(file) | (atOnce ? certain : 0n));
    }
  }
  const binding = (ask: Ask): boolean => ask.binding;
  const asked = flowDown(wiring, first, binding);
  const used = flowDown(wiring, new Map([...first, ...owners]), binding);
  return {
    makes: used.at,
    routeTo: (injectable, program) => asked.route(injectable, program) ?? used.route(injectable, program),
  };
}

const demands = new WeakMap<Wiring, Demand>();

/** Only a fault needs it, so a sound project does not pay for it. */
export function demandOf(wiring: Wiring): Demand {
  return cached(demands, wiring, () => explore(wiring));
}
