// What typewire should answer, worked out from scratch at each request, with no index, cache or plan.
export type Type = "Leaf" | "Value" | "Branch" | "Root";
export type Lifetime = "transient" | "singleton" | "scoped" | "ready";

export interface Need {
  type: Type;
  kind: "one" | "optional" | "list";
}

export interface Instance {
  tag: number;
  parts: Answer[];
  /** The overrides that went into it. */
  sources: Set<Source>;
}
export type Answer = Instance | Instance[] | undefined;

/** A registration, an override or a scoped value. */
export interface Source {
  type: Type;
  tag: number;
  lifetime: Lifetime;
  needs: Need[];
  home: Container;
  primary?: boolean;
  fallback?: boolean;
  order?: number;
  disposes?: boolean;
  isOverride?: boolean;
  instance?: Instance;
}

export interface Container {
  parent?: Container;
  sources: Source[];
  overrides: Source[];
  owned: number[];
  disposed?: boolean;
}

export interface Scope {
  parent?: Scope;
  container: Container;
  instances: Map<Source, Instance>;
  value?: Source;
  owned: number[];
  disposed?: boolean;
}

export interface Place {
  container: Container;
  scope?: Scope;
  forSingleton?: boolean;
}

/** Its message is the code of the InjectionError. */
export class Refusal extends Error {}

export function lineage<T extends { parent?: T }>(item: T | undefined): T[] {
  return item ? [item, ...lineage(item.parent)] : [];
}

function matches(container: Container | undefined, type: Type): Source[] {
  if (!container) return [];
  const override = container.overrides.findLast((source) => source.type === type);
  if (override) return [override];
  const own = container.sources.filter((source) => source.type === type);
  const inherited = matches(container.parent, type);
  const regular = (sources: Source[]) => sources.filter((source) => !source.fallback);
  return [regular(own), regular(inherited), own].find((sources) => sources.length) ?? inherited;
}

function lookUp(type: Type, place: Place): Source[] {
  if (lineage(place.container).some((container) => container.disposed)) throw new Refusal("disposed");
  const found = matches(place.container, type);
  const supplier = type === "Value" && !found[0]?.isOverride && lineage(place.scope).find((scope) => scope.value);
  if (supplier && supplier.disposed) throw new Refusal("disposed");
  return supplier ? [supplier.value!] : found;
}

function outOfScope(place: Place): Refusal {
  return new Refusal(place.forSingleton ? "captive" : "no-scope");
}

function build(source: Source, place: Place): Instance {
  const parts = source.needs.map((need) => answer(need, place));
  const sources = new Set(parts.flat().flatMap((part) => [...(part?.sources ?? [])]));
  if (source.isOverride) sources.add(source);
  if (source.disposes) (place.scope ?? (place.forSingleton ? place.container : undefined))?.owned.push(source.tag);
  return { tag: source.tag, parts, sources };
}

function instance(source: Source, place: Place): Instance {
  if (source.lifetime === "transient") return build(source, place);
  if (source.lifetime !== "scoped") {
    return (source.instance ??= build(source, { container: source.home, forSingleton: true }));
  }
  const { scope } = place;
  if (!scope) throw outOfScope(place);
  const container = lineage(scope.container).includes(source.home) ? scope.container : source.home;
  if (!scope.instances.has(source)) scope.instances.set(source, build(source, { container, scope }));
  return scope.instances.get(source)!;
}

export function answer({ type, kind }: Need, place: Place): Answer {
  const found = lookUp(type, place);
  if (!found.length && kind === "optional") return undefined;
  if (!found.length) throw type === "Value" && !place.scope ? outOfScope(place) : new Refusal("not-found");
  if (kind === "list") {
    return found.toSorted((a, b) => (a.order ?? 0) - (b.order ?? 0)).map((source) => instance(source, place));
  }
  const chosen = found.length === 1 ? found : found.filter((source) => source.primary);
  if (chosen.length !== 1) throw new Refusal("ambiguous");
  return instance(chosen[0], place);
}
