// Decides how injected properties are filled, and finds the classes that typewire would not build as the library did.
import type TS from "typescript";
import { constructorOf, descendants, isAssigned, runnerOf, wrapped } from "../code/syntax";
import { elementOf } from "../code/type-keys";
import { isCall } from "../sites";
import type { Binding, ClassModel, Request } from "../sites";
import { ts } from "../project/compiler";
import type { Plan } from "./plan";
import { matchesOf } from "./selection";

function isBuiltByHand({ references }: Plan, declaration: TS.ClassLikeDeclaration): boolean {
  const isBuilt = (use: TS.Node): boolean => ts.isNewExpression(use.parent) && use.parent.expression === use;
  return references.usesOf(declaration).map(wrapped).some(isBuilt);
}

/** Whether a class's constructor calls something, so that it may matter when it runs. */
function constructorActs(declaration: TS.ClassLikeDeclaration): boolean {
  const body = constructorOf(declaration)?.body;
  const calls = body ? descendants(body, ts.isCallExpression) : [];
  return calls.some(({ expression }) => expression.kind !== ts.SyntaxKind.SuperKeyword);
}

/**
 * An initialiser runs for every instance, and before the constructor's body. The library filled a property afterwards,
 * and only in the instances that it built. Where that can be seen, `init` does the same.
 */
function needsInit(plan: Plan, owner: ClassModel, request: Request): boolean {
  const { references, model, wiring } = plan;
  const { place } = request;
  if (!ts.isPropertyDeclaration(place) || place.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword))
    return true;
  const isUsedEarly = (use: TS.Node): boolean => {
    const runner = runnerOf(use);
    return (
      runner?.parent === owner.declaration && (ts.isConstructorDeclaration(runner) || ts.isPropertyDeclaration(runner))
    );
  };
  if (references.to(place).some(isUsedEarly)) return true;
  const isBuiltWithEffects = ({ source }: Binding): boolean =>
    source?.kind === "class" && constructorActs(source.declaration);
  const isOrderSeen = constructorActs(owner.declaration) && [...wiring.reachedBy(request)].some(isBuiltWithEffects);
  if (isOrderSeen && !plan.library.buildsPropertiesFirst) return true;
  return references.classes
    .filter((heir) => references.lineageOf(heir).includes(owner.declaration))
    .some(
      (heir) =>
        isBuiltByHand(plan, heir) ||
        model.classes.get(heir)?.bindings.some((binding) => !wiring.needsOf(binding).includes(request)),
    );
}

/** typedi fills properties after it has kept the instance, so singletons may hold each other. */
function breakCycle(plan: Plan, request: Request): void {
  const { wiring, references, containers } = plan;
  const reached = wiring.reachedBy(request);
  if (!wiring.askers.get(request)!.some((asker) => reached.has(asker))) return;
  request.isLazy = true;
  // A getter gives the instance itself, where a lazy request gives a proxy.
  const isSteady = request.answers!.every(({ lifetime }) => lifetime === "singleton") && !containers.hasOthers;
  const isOnlyRead = !references.to(request.place).some(isAssigned);
  if (isSteady && isOnlyRead && !request.filledBy && request.kind === "one") request.filledBy = "getter";
}

export function planProperties(plan: Plan): void {
  for (const owner of plan.model.classes.values()) {
    for (const request of owner.requests.values()) {
      if (ts.isParameter(request.place) || !plan.wiring.askers.has(request)) continue;
      if (needsInit(plan, owner, request)) request.filledBy = "init";
      breakCycle(plan, request);
    }
  }
}

/** typewire fills every parameter that it can, where the library passed nothing for some. */
function checkParameters(plan: Plan, owner: ClassModel): void {
  const { wiring, types, library, project } = plan;
  const { parameters, requests } = wiring.constructionOf(owner.declaration);
  for (const parameter of parameters) {
    const isListed = plan.model.classes
      .get(parameter.parent.parent)
      ?.memberSites.get(parameter)
      ?.some(({ todo }) => todo);
    if (isListed || requests.some(({ place }) => place === parameter)) continue;
    const isOptional = Boolean(parameter.questionToken ?? parameter.initializer);
    if (isOptional && project.program.isSourceFileDefaultLibrary(parameter.getSourceFile())) continue;
    const key = parameter.type && types.named(elementOf(parameter.type) ?? parameter.type);
    const isMatched = key && types.isKey(key) && !types.needsQualifier(key) && matchesOf(plan, { key }).length > 0;
    if (isOptional && !isMatched) continue;
    const name = parameter.name.getText();
    for (const { site } of owner.bindings)
      site.doubt(
        `typewire fills the parameter ${name}, which had no token of ${library.name}'s. Build the class in a factory.`,
      );
  }
}

export function checkClasses(plan: Plan): void {
  const { model, wiring, holders, references } = plan;
  const hasUnknownBindings =
    holders.escapes ||
    // A package that asks for nothing leaves the wiring to those who use it.
    !model.requests.some(isCall) ||
    model.bindings.some(({ source }) => !source) ||
    model.commands.some(({ kind, site }) => kind === "load" && site.todo && site.isLeft);
  const wired = [...model.classes.values()].filter(({ bindings, fillsItself }) => bindings.length || fillsItself);
  const inUse = new Set(wired.flatMap(({ declaration }) => references.lineageOf(declaration)));
  for (const owner of model.classes.values()) {
    if (owner.bindings.length) checkParameters(plan, owner);
    const sites = [...owner.sites, ...[...owner.memberSites.values()].flat()];
    if (!hasUnknownBindings || inUse.has(owner.declaration) || !sites.length) continue;
    if (isBuiltByHand(plan, owner.declaration) && !owner.memberSites.size) continue;
    // Code that the migration cannot read may bind it, and then its tokens are needed.
    for (const site of sites) site.isLeft = true;
    sites[0].todo = "Nothing that was migrated binds this class. If other code does, declare it with `@injectable`.";
  }
  for (const request of wiring.live) {
    const isRequired =
      (request.kind === "one" || (request.kind === "all" && !plan.library.allowsEmptyLists)) && !request.isOptional;
    if (isRequired && request.token && !request.answers!.length)
      request.site.doubt(`Nothing that was migrated binds ${request.token.label}. Declare an injectable for it.`);
  }
}
