// Which injectables a program has a use for, and through which requests. A shared folder may hold injectables that
// one program loads and never asks for; what they lack there is no fault.
import type { FileFacts, InjectableFact, RequestFact } from "../../model/facts";
import type { Dependency } from "../resolution/dependencies";
import { spreadDown } from "./spread";
import type { Route } from "./spread";
import { union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { lifetime } from "../binding-graph";
import type { BindingGraph, Node } from "../binding-graph";

export interface Demand {
  /** The programs that make a request, as far as the compiler can tell. */
  makes(dependency: Dependency): ProgramSet;
  /** The requests through which a program comes to build an injectable. */
  routeTo(injectable: InjectableFact, program: number): Route | undefined;
}

export function demandOf(graph: BindingGraph): Demand {
  const { files, own, programs, dependencies } = graph;
  /** All that a file holds is there for the program that starts at it, or that alone evaluates it. */
  const exclusive = (file: FileFacts): ProgramSet => {
    const { entry, holders } = programs.of(file);
    return own.has(file.file) ? entry | (holders & (holders - 1n) ? 0n : holders) : 0n;
  };
  const starting = union(files.filter((file) => file.starts).map((file) => programs.of(file).certain));

  const first = new Map<Node, ProgramSet>();
  const owners = new Map<Node, ProgramSet>();
  for (const dependency of dependencies) {
    const { owner, file, site, always } = dependency;
    const { certain } = programs.of(file);
    // A derived injectable is there only for what asks for it.
    if (owner && graph.derived.has(owner)) continue;
    if (owner) {
      const started = lifetime(owner) === "singleton" && !owner.options.fallback;
      owners.set(owner, exclusive(file) | (started ? starting & certain : 0n));
    } else {
      const atOnce = always && (site as RequestFact).body === undefined;
      first.set(dependency, exclusive(file) | (atOnce ? certain : 0n));
    }
  }
  const enforced = (dependency: Dependency): boolean => dependency.enforced;
  const asked = spreadDown(graph, first, enforced);
  const used = spreadDown(graph, new Map([...first, ...owners]), enforced);
  return {
    makes: used.at,
    routeTo: (injectable, program) => asked.route(injectable, program) ?? used.route(injectable, program),
  };
}
