// The injectables that exist only because something asks: a generic one for each closed type, and a wrapper around
// each match. Their needs are asked in turn, which may derive more.
import { growsWithoutEnd } from "../../../runtime/ids/match";
import type { InjectableFact } from "../../model/facts";
import { append } from "../../model/collections/maps";
import type { Programs } from "../programs/entries";
import { propagate } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import type { Resolution } from "../resolution/lookups";
import type { Dependency, DependencyCollector } from "../resolution/dependencies";
import type { Binding } from "../resolution/bindings";

/** An injectable has dependencies, each has a resolution, and that gives injectables. Many dependencies share one resolution. */
export type Node = InjectableFact | Dependency | Resolution;

/** A request on the way to a derived injectable. */
export interface Expansion {
  readonly dependency: Dependency;
  readonly binding: Binding;
  readonly previous: Expansion | undefined;
}

export interface Derivation {
  /** All requests: those of `collector`, with each derived injectable's held to the programs that ask for it. */
  readonly dependencies: readonly Dependency[];
  readonly derived: ReadonlyMap<InjectableFact, Binding>;
  /** For each generic injectable whose needs grow without end, the first round of that growth, outermost first. */
  readonly endless: readonly (readonly Expansion[])[];
}

const derivedIn = ({ verdict, candidates, layers }: Resolution): Binding[] =>
  verdict === "ambiguous" ? [] : [...candidates.filter((binding) => binding.origin), ...layers];

const isEager = ({ dependency }: Expansion): boolean => dependency.timing === "now" && dependency.always;

/** The steps that end in `last`, from the first that closes the same generic injectable. */
function chainOf(last: Expansion): Expansion[] {
  const chain: Expansion[] = [];
  for (let expansion: Expansion | undefined = last; expansion; expansion = expansion.previous) chain.push(expansion);
  chain.reverse();
  return chain.slice(chain.findIndex(({ binding }) => binding.origin === last.binding.origin));
}

function explore(collector: DependencyCollector): Pick<Derivation, "derived" | "endless"> {
  const derived = new Map<InjectableFact, Binding>();
  const endless = new Map<InjectableFact | undefined, Expansion[]>();
  const seen = new Set<Resolution>();
  const expansionsOf = (dependencies: readonly Dependency[], previous?: Expansion): Expansion[] =>
    dependencies.flatMap((dependency) => {
      if (
        seen.has(dependency.resolution) ||
        !(dependency.resolution.layers.length || dependency.resolution.candidates.length)
      )
        return [];
      seen.add(dependency.resolution);
      return derivedIn(dependency.resolution).map((binding) => ({ dependency, binding, previous }));
    });
  // Depth first, so that growth is found before its branches multiply.
  const waiting = expansionsOf(collector.dependencies).reverse();
  for (let expansion = waiting.pop(); expansion; expansion = waiting.pop()) {
    const { binding } = expansion;
    if (derived.has(binding.injectable!)) continue;
    const chain = chainOf(expansion);
    const rounds = chain.filter((other) => other.binding.origin === binding.origin);
    const lists = rounds.map((round) => round.binding.typeArguments ?? []);
    const grows = lists.at(-1)!.join().length > lists[0].join().length;
    // What grows through a lazy request, a Provider or a condition goes only as far as the run takes it.
    if (grows && (endless.has(binding.origin) || !chain.slice(1).every(isEager))) continue;
    if (growsWithoutEnd(lists)) {
      endless.set(binding.origin, chain.slice(0, chain.indexOf(rounds[1]) + 1));
      continue;
    }
    derived.set(binding.injectable!, binding);
    waiting.push(...expansionsOf(collector.injectable(binding.injectable!, binding.file), expansion).reverse());
  }
  return { derived, endless: [...endless.values()] };
}

export function derive(collector: DependencyCollector, programs: Programs): Derivation {
  const declared = collector.dependencies.length;
  const { derived, endless } = explore(collector);
  const { dependencies } = collector;
  if (!derived.size) return { dependencies, derived, endless };

  const dependenciesOf = new Map<Node, Dependency[]>();
  for (const dependency of dependencies.slice(declared)) append(dependenciesOf, dependency.owner!, dependency);
  /** The programs that come to each derived injectable through requests of one kind. */
  const wanted = (kind: "enforced" | "live", gives: (resolution: Resolution) => readonly InjectableFact[]) =>
    propagate<Node>(
      new Map(dependencies.slice(0, declared).map((dependency) => [dependency, programs.of(dependency.file).checked])),
      (vertex) => {
        if (vertex.tag === "dependency") return vertex[kind] ? [vertex.resolution] : [];
        return vertex.tag === "resolution" ? gives(vertex) : (dependenciesOf.get(vertex) ?? []);
      },
      (vertex): ProgramSet =>
        vertex.tag === "dependency" || vertex.tag === "resolution" ? vertex.programs : programs.all,
    );
  const surely = wanted("enforced", (resolution) => resolution.targets);
  const possibly = wanted("live", (resolution) => derivedIn(resolution).map((binding) => binding.injectable!));
  const held = dependencies.slice(declared).flatMap((dependency): Dependency | Dependency[] => {
    const [sure = 0n, possible = 0n] = [surely.get(dependency.owner!), possibly.get(dependency.owner!)];
    if (!sure && !possible) return { ...dependency, enforced: false, live: false };
    const among = dependency.programs & (sure || possible);
    return among ? { ...dependency, programs: among, enforced: dependency.enforced && sure !== 0n } : [];
  });
  return { dependencies: [...dependencies.slice(0, declared), ...held], derived, endless };
}
