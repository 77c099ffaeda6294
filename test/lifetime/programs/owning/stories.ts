// What the random graphs are made of, and the random things that are done with each.
import { createContainer, createScope, disposeContainer, withScope } from "typewire";
import { resetInjectionContainer } from "typewire/testing";

export interface Graph {
  inRoot(): void;
  inChild(): void;
  asks: { inChild: boolean; needsScope: boolean; get(): Node }[];
}

const faults: string[] = [];
let story = "";
let made: Node[] = [];
/** A scope's body is running, so each transient has an owner. */
let inScope = false;

export abstract class Node {
  closed = false;
  /** False for a transient that may be its caller's. */
  owned: boolean;
  readonly kept = new Set<Node>();

  constructor(
    lifetime: string,
    readonly disposable: boolean,
  ) {
    this.owned = inScope || lifetime !== "transient";
    made.push(this);
  }

  /** Uses all that it has an edge to. */
  abstract reach(): void;

  fault(text: string): void {
    faults.push(`${story}: ${this.constructor.name} ${text}`);
  }

  use(): Node {
    if (this.closed) this.fault("was used after its disposal");
    else this.reach();
    return this;
  }

  protected keeps(other: { use(): Node }): void {
    this.kept.add(other.use());
  }

  protected close(): void {
    if (this.closed) return this.fault("was disposed twice");
    this.reach();
    this.closed = true;
  }
}

/** A member that a factory lends out. */
export class Part {
  constructor(private readonly whole: Node) {}

  use(): Node {
    return this.whole.use();
  }

  [Symbol.dispose](): void {
    this.whole.fault("had its part disposed by a borrower");
  }
}

async function run(graph: Graph, random: (below: number) => number): Promise<void> {
  graph.inRoot();
  const child = createContainer({ ownSingletons: random(2) === 0 });
  child.run(graph.inChild);
  const ask = (inChild: boolean, scoped: boolean): void => {
    const asks = graph.asks.filter((each) => (inChild || !each.inChild) && (scoped || !each.needsScope));
    inScope = scoped;
    for (let left = asks.length && 1 + random(4); left > 0; left--) {
      const node = asks[random(asks.length)].get();
      if (random(4) === 0) node.use();
    }
    inScope = false;
  };

  let finish!: () => void;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  const leftOpen: Promise<void>[] = [];
  const steps: ((inChild: boolean) => unknown)[] = [
    (inChild) => ask(inChild, false),
    (inChild) => withScope(async () => ask(inChild, true)),
    (inChild) =>
      withScope(async () => {
        ask(inChild, true);
        await withScope(async () => ask(inChild, true));
        ask(inChild, true);
      }),
    async (inChild) => {
      await using scope = createScope();
      scope.run(() => ask(inChild, true));
    },
    (inChild) => leftOpen.push(withScope(() => (ask(inChild, true), finished))),
  ];
  for (let left = 1 + random(5); left > 0; left--) {
    const step = steps[random(steps.length)];
    await (random(2) ? child.run(() => step(true)) : step(false));
  }
  await child.dispose();
  await disposeContainer();
  finish();
  await Promise.all(leftOpen);
}

export async function tell(graphs: Graph[], seed: number): Promise<{ faults: string[]; disposed: number }> {
  const random = (below: number) => (seed = (seed * 48271) % 2147483647) % below;
  let disposed = 0;
  for (const [at, graph] of graphs.entries()) {
    for (let round = 0; round < 30; round++) {
      story = `graph ${at}, story ${round}`;
      made = [];
      resetInjectionContainer();
      await run(graph, random).catch((error) => faults.push(`${story}: ${error.stack}`));
      const owned = new Set(made.filter((node) => node.owned));
      for (const node of owned) {
        node.kept.forEach((other) => owned.add(other));
        if (node.disposable && !node.closed) node.fault("was left open");
        if (node.closed) disposed++;
      }
    }
  }
  return { faults, disposed };
}
