// The injectables that exist only because something asks: a generic one for each closed type, and a wrapper around
// each match. Their needs are asked in turn, which may derive more.
import { growsWithoutEnd } from "../../../runtime/ids/match";
import type { InjectableFact } from "../../model/facts";
import { append } from "../maps";
import type { Programs } from "../programs/entries";
import { propagate } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import type { Answer } from "../resolution/lookups";
import type { Ask, Collector } from "../resolution/requests";
import type { Source } from "../resolution/sources";

/** A request on the way to a derived injectable. */
export interface Step {
  readonly ask: Ask;
  readonly source: Source;
  readonly previous: Step | undefined;
}

export interface Derivation {
  /** All requests: those of `collector`, with each derived injectable's held to the programs that ask for it. */
  readonly asks: readonly Ask[];
  readonly derived: ReadonlyMap<InjectableFact, Source>;
  /** For each generic injectable whose needs grow without end, the first round of that growth, outermost first. */
  readonly endless: readonly (readonly Step[])[];
}

const derivedIn = ({ verdict, candidates, layers }: Answer): Source[] =>
  verdict === "ambiguous" ? [] : [...candidates.filter((source) => source.origin), ...layers];

const isEager = ({ ask }: Step): boolean => ask.timing === "now" && ask.always;

/** The steps that end in `last`, from the first that closes the same generic injectable. */
function chainOf(last: Step): Step[] {
  const chain: Step[] = [];
  for (let step: Step | undefined = last; step; step = step.previous) chain.push(step);
  chain.reverse();
  return chain.slice(chain.findIndex(({ source }) => source.origin === last.source.origin));
}

function explore(collector: Collector): Pick<Derivation, "derived" | "endless"> {
  const derived = new Map<InjectableFact, Source>();
  const endless = new Map<InjectableFact | undefined, Step[]>();
  const seen = new Set<Answer>();
  const stepsOf = (asks: readonly Ask[], previous?: Step): Step[] =>
    asks.flatMap((ask) => {
      if (seen.has(ask.answer) || !(ask.answer.layers.length || ask.answer.candidates.length)) return [];
      seen.add(ask.answer);
      return derivedIn(ask.answer).map((source) => ({ ask, source, previous }));
    });
  // Depth first, so that growth is found before its branches multiply.
  const waiting = stepsOf(collector.asks).reverse();
  for (let step = waiting.pop(); step; step = waiting.pop()) {
    const { source } = step;
    if (derived.has(source.injectable!)) continue;
    const chain = chainOf(step);
    const rounds = chain.filter((other) => other.source.origin === source.origin);
    const lists = rounds.map((round) => round.source.typeArguments ?? []);
    const grows = lists.at(-1)!.join().length > lists[0].join().length;
    // What grows through a lazy request, a Provider or a condition goes only as far as the run takes it.
    if (grows && (endless.has(source.origin) || !chain.slice(1).every(isEager))) continue;
    if (growsWithoutEnd(lists)) {
      endless.set(source.origin, chain.slice(0, chain.indexOf(rounds[1]) + 1));
      continue;
    }
    derived.set(source.injectable!, source);
    waiting.push(...stepsOf(collector.injectable(source.injectable!, source.file), step).reverse());
  }
  return { derived, endless: [...endless.values()] };
}

export function derive(collector: Collector, programs: Programs): Derivation {
  const declared = collector.asks.length;
  const { derived, endless } = explore(collector);
  const { asks } = collector;
  if (!derived.size) return { asks, derived, endless };

  type Vertex = InjectableFact | Ask | Answer;
  const asksOf = new Map<Vertex, Ask[]>();
  for (const ask of asks.slice(declared)) append(asksOf, ask.owner!, ask);
  /** The programs that come to each derived injectable through requests of one kind. */
  const wanted = (kind: "binding" | "live", gives: (answer: Answer) => readonly InjectableFact[]) =>
    propagate<Vertex>(
      new Map(asks.slice(0, declared).map((ask) => [ask, programs.of(ask.file).checked])),
      (vertex) => {
        if ("site" in vertex) return vertex[kind] ? [vertex.answer] : [];
        return "verdict" in vertex ? gives(vertex) : (asksOf.get(vertex) ?? []);
      },
      (vertex): ProgramSet => ("programs" in vertex ? vertex.programs : programs.all),
    );
  const surely = wanted("binding", (answer) => answer.targets);
  const possibly = wanted("live", (answer) => derivedIn(answer).map((source) => source.injectable!));
  const held = asks.slice(declared).flatMap((ask): Ask | Ask[] => {
    const [sure = 0n, possible = 0n] = [surely.get(ask.owner!), possibly.get(ask.owner!)];
    if (!sure && !possible) return { ...ask, binding: false, live: false };
    const among = ask.programs & (sure || possible);
    return among ? { ...ask, programs: among, binding: ask.binding && sure !== 0n } : [];
  });
  return { asks: [...asks.slice(0, declared), ...held], derived, endless };
}
