// Finds where typewire's lifetimes differ from the library's: scopes, child containers, promises and disposal.
import type TS from "typescript";
import { runnerOf, soleStatementOf, wrapped } from "../code/syntax";
import { isCall } from "../sites";
import type { Binding, Container, Request } from "../sites";
import { ts } from "../project/compiler";
import { commandsOf } from "./plan";
import type { Plan } from "./plan";
import { matchesOf } from "./selection";

const reachedFrom = ({ wiring }: Plan, binding: Binding): Binding[] =>
  wiring.needsOf(binding).flatMap((need) => [...wiring.reachedBy(need)]);

/** One instance for each request from outside is a scope around that request. */
function planScopes(plan: Plan): void {
  const { model, wiring } = plan;
  const isScoped = ({ lifetime }: Binding): boolean => lifetime === "resolution";
  if (!model.bindings.some(isScoped)) return;
  const deferred = model.bindings.flatMap(({ source }) => (source?.kind === "provider" ? [source.request] : []));
  for (const request of [...[...wiring.live].filter(isCall), ...deferred]) {
    const builds = request.kind === "one" || request.kind === "all";
    request.opensScope = builds && [...wiring.reachedBy(request)].some(isScoped);
  }
  for (const binding of model.bindings) {
    if (binding.lifetime === "singleton" && reachedFrom(plan, binding).some(isScoped))
      binding.site.doubt(
        "A singleton may not keep something scoped. Ask for a `Provider` of it, or make it transient.",
      );
  }
}

/** The bindings that a child container declares again, so that it has instances of its own. */
export function redeclaredIn({ model, containers }: Plan, child: Container): Binding[] {
  const ancestors = containers.ancestryOf(child).slice(1);
  return model.bindings.filter(
    ({ lifetime, receiver, site }) =>
      lifetime === "container" && !site.isLeft && containers.of(receiver).some((home) => ancestors.includes(home)),
  );
}

function planChild(plan: Plan, child: Container): void {
  const { containers, holders, wiring, spelling, timeline } = plan;
  const site = child.site!;
  const isOwn = ({ receiver }: Binding): boolean => containers.of(receiver).includes(child);
  const redeclared = redeclaredIn(plan, child);
  const holder = wrapped(site.node).parent;
  const canRedeclare = ({ source, place }: Binding): boolean =>
    source?.kind === "class" &&
    source.declaration.name !== undefined &&
    spelling.canWrite(source.declaration.name, site.node) &&
    !timeline.pathsTo(place).some(({ conditional }) => conditional);
  const isNamed = ts.isVariableDeclaration(holder) && soleStatementOf(holder);
  if (redeclared.length && !(isNamed && redeclared.every(canRedeclare)))
    site.leave("Some services have an instance for each container. Make those `scoped`, and use `createScope()` here.");

  // The library builds a parent's singleton from what the child that first asks for it has.
  const asked = [...wiring.live].filter(
    (request) => isCall(request) && containers.of(request.receiver).includes(child),
  );
  const isChilds = (binding: Binding): boolean => isOwn(binding) || redeclared.includes(binding);
  const captor = [...new Set(asked.flatMap((request) => [...wiring.reachedBy(request)]))].find(
    (binding) => binding.lifetime === "singleton" && !isOwn(binding) && reachedFrom(plan, binding).some(isChilds),
  );
  if (captor) {
    child.hasOwnSingletons = true;
    site.doubt(
      `The singleton ${captor.token.label} needs what this child binds, so the child now has its own singletons. Check that it need share none.`,
    );
  }
  for (const request of wiring.live) {
    const asksRoot = isCall(request) && holders.namesRoot(request.receiver!) && containers.runsInBuild(request.place);
    if (asksRoot && [...wiring.reachedBy(request)].some(isChilds))
      request.site.doubt("While a child container builds something, this asks that child and not the root.");
    const isLocal = request.isOwnOnly || (request.kind === "removal" && isCall(request));
    if (isLocal && asked.includes(request) && request.answers!.some((binding) => !isOwn(binding)))
      request.site.leave("This concerned only the child's own bindings. In typewire it also sees the parent's.");
  }
}

export function isPromise({ project }: Plan, type: TS.Type | undefined): boolean {
  const members = type?.isUnion() ? type.types : type ? [type] : [];
  return members.some((member) => member.getProperty("then") && project.checker.getAwaitedType(member) !== member);
}

export function returnsPromise(plan: Plan, fn: TS.Node): boolean {
  return isPromise(plan, plan.project.checker.getTypeAtLocation(fn).getCallSignatures()[0]?.getReturnType());
}

function isAsync(plan: Plan, { source, onActivation }: Binding): boolean {
  if (onActivation && returnsPromise(plan, onActivation)) return true;
  if (source?.kind === "factory" || source?.kind === "function") return returnsPromise(plan, source.expression);
  if (!plan.library.awaits) return false;
  if (source?.kind === "value") return isPromise(plan, plan.project.checker.getTypeAtLocation(source.expression));
  const hooks = source?.kind === "class" ? plan.wiring.constructionOf(source.declaration).postConstruct : [];
  return hooks.some((hook) => returnsPromise(plan, hook));
}

/** Whether a request needs something that has to be awaited. */
export function awaitsSomething(plan: Plan, request: Request): boolean {
  return Boolean(plan.library.awaits) && [...plan.wiring.reachedBy(request)].some((binding) => binding.isAsync);
}

function planPromises(plan: Plan): void {
  const { model, library } = plan;
  for (const binding of model.bindings) {
    binding.isAsync = isAsync(plan, binding);
    if (binding.isAsync && !library.awaits)
      binding.site.leave(`typewire awaits a factory's promise, and ${library.name} did not. Ask with \`injectAsync\`.`);
  }
}

/** The methods that the library calls on an instance of a binding when it is done with it. */
export function disposersOf(plan: Plan, { source }: Binding): readonly TS.ClassElement[] {
  const { library, wiring, types } = plan;
  if (source?.kind !== "class") return [];
  const { disposeMethod } = library;
  if (!disposeMethod) return wiring.constructionOf(source.declaration).preDestroy;
  const isCalled = commandsOf(plan, library.lastWins ? "dispose" : "dropInstances").length > 0;
  const method = types.instanceType(source.declaration).getProperty(disposeMethod)?.valueDeclaration;
  return isCalled && method && ts.isClassElement(method) ? [method] : [];
}

export function disposedBindings(plan: Plan): Binding[] {
  return plan.model.bindings.filter((binding) => binding.onDeactivation ?? disposersOf(plan, binding).length);
}

function planDisposal(plan: Plan): void {
  const { library, wiring } = plan;
  const disposed = disposedBindings(plan);
  if (!disposed.length) return;
  const ends = commandsOf(plan, library.lastWins ? "dispose" : library.dropsValues ? "dropInstances" : "dropBindings");
  for (const { site, call } of ends) {
    if (library.dropsValues === "of classes")
      site.doubt(
        `This no longer calls \`${library.disposeMethod}\`. \`disposeContainer()\` does, at the program's end.`,
      );
    else if (disposed.some(({ lifetime }) => lifetime === "transient"))
      site.doubt(
        "typewire does not dispose a transient that is built outside a scope. Make it a singleton, or scoped.",
      );
    else if (disposed.length > 1)
      site.doubt("typewire disposes dependents before their dependencies, which may be another order than before.");
    else if (!library.lastWins && runnerOf(call) && plan.timeline.repeats(call) && !ts.isAwaitExpression(call.parent))
      site.doubt("A disposed container cannot be used again. Await this, and then call `resetInjectionContainer()`.");
  }
  for (const { kind, answers, site } of wiring.live) {
    if (kind === "removal" && answers!.some((binding) => disposed.includes(binding)))
      site.doubt("This no longer disposes the instance, which now lasts until `disposeContainer()`.");
  }
}

/** typewire holds a request at the top level to all that its module declares, even below it, unless a call does. */
function planLateBindings(plan: Plan): void {
  const { model, wiring, timeline } = plan;
  const calls = [...wiring.live].filter((request) => isCall(request) && request.kind !== "presence");
  for (const binding of model.bindings) {
    const { place, receiver } = binding;
    const statement = ts.findAncestor(place, (node) => ts.isStatement(node));
    if (
      !receiver ||
      !statement ||
      !(ts.isExpressionStatement(statement) || statement === place) ||
      !ts.isSourceFile(statement.parent)
    )
      continue;
    if (runnerOf(place) || !plan.holders.isErased(receiver)) continue;
    const file = statement.parent;
    const sees = (request: Request): boolean =>
      [request, ...[...wiring.reachedBy(request)].flatMap((reached) => wiring.needsOf(reached))].some(
        (made) => made.answers!.includes(binding) || (!made.qualifier && matchesOf(plan, made).includes(binding)),
      );
    const isAbove = ({ place: asking }: Request): boolean =>
      timeline.statementsLeadingTo(asking, file).some(({ end }) => end <= statement.pos);
    binding.isLate = Boolean(binding.clears) || calls.some((request) => isAbove(request) && sees(request));
  }
}

export function planLifetimes(plan: Plan): void {
  planScopes(plan);
  for (const container of plan.model.containers.values()) if (container.parent) planChild(plan, container);
  planPromises(plan);
  planDisposal(plan);
  planLateBindings(plan);
}
