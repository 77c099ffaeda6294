// Decides what each site becomes. The steps run in this order, since each reads what those before it decided.
import type TS from "typescript";
import { Spelling } from "../code/spelling";
import { contains, isFunction, returnedBy, unwrapped } from "../code/syntax";
import { Timeline } from "../code/timeline";
import { TypeKeys } from "../code/type-keys";
import { isCall } from "../sites";
import type { Binding } from "../sites";
import { ts } from "../project/compiler";
import type { Reader } from "../reading/reader";
import { checkClasses, planProperties } from "./classes";
import { Containers } from "./containers";
import { Holders } from "./holders";
import { planKeys } from "./keys";
import { awaitsSomething, planLifetimes } from "./lifetimes";
import type { Plan } from "./plan";
import { planPrecedence } from "./precedence";
import { isWiredByType, planSelection } from "./selection";
import { Wiring } from "./wiring";

/** Whether an activation handler gives back the instance that it is given. */
function keepsInstance({ origins, references }: Plan, { onActivation }: Binding): boolean {
  const returnsInstance = (fn: TS.Node): boolean =>
    isFunction(fn) &&
    returnedBy(fn).every((result) => references.declarationOf(unwrapped(result)) === fn.parameters[1]);
  return !onActivation || origins.of(onActivation).every(returnsInstance);
}

/** A container that comes from a call which is left is still the library's. */
function checkReceivers({ model, origins }: Plan): void {
  const left = new Set(model.sites.filter(({ isLeft }) => isLeft).map(({ node }) => node));
  const isFromLeftCall = (origin: TS.Node): boolean =>
    left.has(origin) && !ts.isIdentifier(origin) && !ts.isPropertyAccessExpression(origin);
  for (const { receiver, site } of [...model.bindings, ...model.requests, ...model.commands]) {
    if (!receiver || !origins.of(receiver).some(isFromLeftCall)) continue;
    if (left.has(unwrapped(receiver))) site.isLeft = true;
    else site.leave("Its container is not converted. Once it is, call typewire inside that container's `run`.");
  }
}

function checkCallbacks(plan: Plan): void {
  const { model, containers, project, wiring } = plan;
  for (const binding of model.bindings) {
    const { source, site, lifetime } = binding;
    const [signature] =
      source?.kind === "factory" ? project.checker.getTypeAtLocation(source.expression).getCallSignatures() : [];
    if (signature?.parameters.length > 1) site.leave("Its factory takes the token. Declare a factory for each token.");
    if (
      source?.kind === "class" &&
      source.expression &&
      !plan.spelling.canWrite(source.expression, binding.place) &&
      !contains(site.node, source.expression)
    )
      site.leave("Its list has a class that this file cannot import. Declare each class with `injectable`.");
    if (keepsInstance(plan, binding)) continue;
    const { requests, postConstruct } = source?.kind === "class" ? wiring.constructionOf(source.declaration) : {};
    if (!requests || postConstruct!.length || requests.some(({ filledBy }) => filledBy) || lifetime === "resolution")
      site.leave("Its `onActivation` gives another instance. Declare that as a wrapper, with `wraps: true`.");
    else binding.isReplaced = true;
  }
  for (const [fn, { binding }] of containers.callbacks) {
    const [context] = (fn as TS.FunctionLikeDeclaration).parameters;
    const usesRest =
      context &&
      plan.holders
        .usesOf(context)
        .some((use) => model.sites.some((s) => s.isLeft && s !== binding?.site && contains(s.node, use)));
    if (binding && usesRest)
      binding.site.leave("Its function uses more of the container than typewire has. Write it as `injectableFactory`.");
  }
  for (const { kind, call, site, receiver } of model.commands) {
    const isModule = (origin: TS.Node): boolean => model.modules.some(({ node }) => node === origin);
    if (kind === "load" && !call.arguments.flatMap((argument) => containers.modulesIn(argument)).every(isModule))
      site.leave("It loads a module that is not the project's. Declare what that module binds with `injectable`.");
    if (kind === "load" && (call.arguments.length !== 1 || ts.isSpreadElement(call.arguments[0])))
      plan.reader.needsNoResult(site, call);
    if (kind === "dropInstances" && containers.of(receiver).some(({ parent }) => parent))
      site.doubt("In a child container this now hides the parent's values too. Create a new child instead.");
  }
}

/** Only a parameter that typewire wires can wait for a promise. */
function checkAwaiting(plan: Plan): void {
  for (const request of plan.wiring.live) {
    if (isCall(request) || request.kind === "removal" || !awaitsSomething(plan, request)) continue;
    if (!ts.isParameter(request.place) && !ts.isClassElement(request.place)) request.isAsync = true;
    else if (!ts.isParameter(request.place) || !isWiredByType(plan, request))
      request.site.doubt(
        "It needs something async. Make it a parameter of a named type, or await `startContainer()` first.",
      );
  }
}

/** What a site that is left needs is left too: the sites inside it, its module, and its container. */
function leaveWhatIsNeeded({ model, containers, holders }: Plan): void {
  for (const sites of [...model.classes.values()].flatMap(({ memberSites }) => [...memberSites.values()]))
    if (sites.some(({ isLeft }) => isLeft)) for (const site of sites) site.isLeft = true;
  const left = model.sites.filter(({ isLeft, isImplied }) => isLeft && !isImplied);
  for (const site of model.sites) {
    const around = left.filter(({ node }) => node !== site.node && contains(node, site.node));
    if (around.length) site.isLeft = true;
    if (around.some(({ todo }) => todo)) site.todo = undefined;
  }
  for (const [fn, { module }] of containers.callbacks) {
    if (!module || !(fn as TS.FunctionLikeDeclaration).parameters.some((p) => holders.isStillUsed(p))) continue;
    module.leave("Once its other bindings are converted, make it a plain function.");
    for (const { site } of containers.loadsOf(module)) site.leave("Once its modules are plain functions, call them.");
  }
  const root = containers.root?.site;
  const holder = root && ts.findAncestor(root.node, ts.isVariableDeclaration);
  if (holder && holders.isStillUsed(holder)) root.leave("Delete it once nothing uses it.");
}

export function makePlan(reader: Reader): Plan {
  const { references, origins, model, library } = reader;
  const timeline = new Timeline(references);
  const containers = new Containers(reader, timeline);
  const holders = new Holders(reader, containers);
  holders.listEscapes();
  const plan: Plan = {
    project: references.project,
    references,
    origins,
    timeline,
    types: new TypeKeys(references, (declaration) => reader.isLibrary(declaration)),
    spelling: new Spelling(references),
    library,
    reader,
    model,
    containers,
    holders,
    wiring: new Wiring(reader, containers, timeline),
  };
  checkReceivers(plan);
  planProperties(plan);
  checkCallbacks(plan);
  planPrecedence(plan);
  planKeys(plan);
  planSelection(plan);
  planLifetimes(plan);
  checkAwaiting(plan);
  checkClasses(plan);
  leaveWhatIsNeeded(plan);
  return plan;
}
