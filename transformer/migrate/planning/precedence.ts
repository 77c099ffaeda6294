// Keeps "the last one wins", and what a reset of the container removes.
//
// Where the order of a token's bindings is known, `primary` and `fallback` say which wins. Where it is not, a binding
// first removes those before it. A reset removes bindings by their `group`.
import { choiceOf } from "../sites";
import type { Binding, Request, Token } from "../sites";
import { ts } from "../project/compiler";
import { commandsOf } from "./plan";
import type { Plan } from "./plan";

/** The group of the values that go when instances are dropped. */
export const VALUES = "values";
/** The group of the other bindings that go when all bindings are dropped, where decorated classes stay. */
export const REGISTERED = "registered";

function assignGroups(plan: Plan): void {
  const { library, model } = plan;
  const dropsInstances = commandsOf(plan, "dropInstances").length > 0;
  const dropsBindings = commandsOf(plan, "dropBindings").length > 0 && library.implicitLifetime !== undefined;
  for (const binding of model.bindings) {
    const { source, token, place } = binding;
    const isDropped = source?.kind === "value" && (library.dropsValues === "all" || token.kind === "class");
    if (dropsInstances && isDropped) binding.group = VALUES;
    else if (dropsBindings && place !== token.class) binding.group = REGISTERED;
  }
}

function removal({ wiring, model }: Plan, binding: Binding, group: string | undefined): Request {
  const { site, token, place } = binding;
  const answers = wiring.bindingsOf(token).filter((other) => !group || other.group === group);
  const request: Request = { site, kind: "removal", place, token, group, answers, ignoresConstraints: true };
  model.requests.push(request);
  wiring.live.add(request);
  return request;
}

function planToken(plan: Plan, token: Token): void {
  const { library, wiring, containers, timeline } = plan;
  const all = wiring.bindingsOf(token).filter(({ site }) => !site.isLeft);
  const hasGroups = all.some(({ group }) => group === REGISTERED);
  const standing = all.filter((binding) => binding.isImplicit || (hasGroups && !binding.group));
  const bindings = all.filter((binding) => !standing.includes(binding));
  if (bindings.length) for (const binding of standing) binding.rank = "fallback";

  const asks = (kind: Request["kind"]): boolean =>
    [...wiring.live].some((request) => request.kind === kind && request.answers!.some((b) => b.token === token));
  const [asksOne, asksAll] = [asks("one"), asks("all")];
  const contends = (binding: Binding): boolean => (library.lastWins ? asksOne || !asksAll : Boolean(binding.replaces));
  const meet = (a: Binding, b: Binding): boolean =>
    containers.of(a.receiver).some((container) => containers.of(b.receiver).includes(container));
  // A container that a function creates is new each time that the function runs.
  const isLasting = ({ receiver }: Binding): boolean =>
    containers.of(receiver).some(({ site }) => !site || !timeline.repeats(site.node));
  const earlier = (binding: Binding): Binding[] =>
    bindings.filter((other) => {
      if (other === binding) return isLasting(binding) && timeline.repeats(binding.place);
      const isFresh = !isLasting(binding) && other.place.getSourceFile() === binding.place.getSourceFile();
      if (!meet(other, binding) || (choiceOf(other) && choiceOf(other) === choiceOf(binding))) return false;
      const isOneSite = other.place === binding.place;
      if (isOneSite) return bindings.indexOf(other) < bindings.indexOf(binding);
      return isFresh ? other.place.end < binding.place.end : timeline.mayPrecede(other.place, binding.place);
    });

  const before = new Map(bindings.filter(contends).map((binding) => [binding, earlier(binding)]));
  const later = [...before.keys()].filter((binding) => before.get(binding)!.length);
  if (
    !library.lastWins &&
    asksOne &&
    bindings.filter(({ replaces }) => replaces === false).length > 1 &&
    library.dropsValues
  )
    bindings[0].site.doubt("A single request took the first of this token's services. Mark that one `primary`.");
  if (!later.length) return;

  const depthOf = (binding: Binding, trail: Binding[] = []): number =>
    trail.includes(binding) || trail.length > 3
      ? Infinity
      : Math.max(0, ...(before.get(binding) ?? []).map((other) => 1 + depthOf(other, [...trail, binding])));
  const deepest = Math.max(...later.map((binding) => depthOf(binding)));
  const isPlain = bindings.every(({ constraint }) => !constraint);
  const mayFallBack =
    !asksAll && !standing.length && bindings.every((b) => containers.of(b.receiver).every((c) => !c.parent));
  if (isPlain && (library.lastWins || !asksAll) && (deepest === 1 || (deepest === 2 && mayFallBack))) {
    for (const binding of bindings) {
      if (depthOf(binding) === deepest) binding.rank = "primary";
      else if (deepest === 2 && !depthOf(binding)) binding.rank = "fallback";
    }
    return;
  }
  if (library.lastWins && asksAll) {
    const last = later.find((binding) => before.get(binding)!.length === bindings.length - 1 && depthOf(binding) !== 0);
    const isLast = last && !later.some((other) => before.get(other)!.includes(last));
    if (isLast) last.rank = "primary";
    if (!isLast || timeline.pathsTo(last.place).some(({ conditional }) => conditional))
      later.at(-1)!.site.doubt("A single request took the last of this token's list. Mark that one `primary`.");
    return;
  }
  for (const binding of bindings) {
    const hidesOthers = binding.group === VALUES && bindings.some(({ group }) => group !== VALUES);
    if (hidesOthers) binding.rank = "primary";
    if (!later.includes(binding)) continue;
    // What a dropped value hid comes back, and so does a decorated class after a reset.
    const groups = binding.group === VALUES ? [VALUES] : hasGroups ? bindings.map(({ group }) => group) : [undefined];
    const held = [...new Set(groups)].filter((group) => !group || before.get(binding)!.some((b) => b.group === group));
    if (held.length) binding.clears = held.map((group) => removal(plan, binding, group));
  }
}

export function planPrecedence(plan: Plan): void {
  assignGroups(plan);
  for (const token of plan.wiring.tokens) planToken(plan, token);

  const { bindings } = plan.model;
  const hasOwnCache = ({ source, lifetime }: Binding): boolean =>
    source?.kind === "factory" && lifetime !== "transient";
  if (plan.library.lastWins && bindings.some(hasOwnCache)) {
    for (const { site } of commandsOf(plan, "dropInstances"))
      site.doubt("This now also drops what a caching factory made. Keep that in a variable if it must last.");
  }
  const isDecoratedSingleton = ({ place, token, lifetime }: Binding): boolean =>
    ts.isClassLike(place) && place === token.class && lifetime !== "transient";
  if (plan.library.lastWins && bindings.some(isDecoratedSingleton)) {
    for (const { site } of commandsOf(plan, "dropBindings"))
      site.doubt("After this, a `@singleton` class was built anew for each request. It now stays a singleton.");
  }
}
