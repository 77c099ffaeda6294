// Writes what is done with containers: their creation, their modules, their resets, and the holders that are erased.
import type TS from "typescript";
import { isDiscarded, soleStatementOf, wrapped } from "../code/syntax";
import type { Command, Container } from "../sites";
import { disposedBindings, isPromise, redeclaredIn } from "../planning/lifetimes";
import { REGISTERED, VALUES } from "../planning/precedence";
import { ts } from "../project/compiler";
import { declarationOf } from "./bindings";
import type { Output } from "./output";
import { needsParentheses } from "./requests";

/** A value for the current container, to pass where another container may be passed too. */
const currentAsValue = (out: Output): string => `{ run: (body) => body() } as ${out.own("Context")}`;

function writeCreation(out: Output, container: Container): void {
  const { node } = container.site!;
  const { parent, hasOwnSingletons } = container;
  const editor = out.at(node);
  const call = out.call(
    "createContainer",
    undefined,
    out.options({ inherit: !parent && "false", ownSingletons: hasOwnSingletons }),
  );
  editor.replace(node, () => out.within(parent, [call])[0]);

  const redeclared = parent ? redeclaredIn(out.plan, container) : [];
  if (!redeclared.length) return;
  const variable = wrapped(node).parent as TS.VariableDeclaration;
  const statement = soleStatementOf(variable)!;
  editor.insert(statement.end, () => {
    const calls = redeclared.map((binding) => declarationOf(out, binding, node));
    const body = calls.length === 1 ? calls[0] : out.block(statement, calls);
    return `${editor.breakAt(statement)}${variable.name.getText()}.run(() => ${body})${editor.semicolon}`;
  });
}

function writeLoad(out: Output, { call, receiver }: Command): void {
  const isAwaited = ts.isAwaitExpression(call.parent);
  const isCurrent = out.plan.holders.isErased(receiver);
  const run = (module: string): string => (isCurrent ? `${module}()` : `${out.operand(receiver!)}.run(${module})`);
  const load = (argument: TS.Expression): string => {
    if (!ts.isSpreadElement(argument)) return run(isCurrent ? out.operand(argument) : out.text(argument));
    const list = out.operand(argument.expression);
    if (!isAwaited) return `${list}.forEach((load) => ${run("load")})`;
    return `${list}.reduce((earlier: Promise<unknown>, load) => earlier.then(() => ${run("load")}), Promise.resolve())`;
  };
  const givesPromise =
    !isAwaited && !isDiscarded(call) && isPromise(out.plan, out.plan.project.checker.getTypeAtLocation(call));
  out.replaceBySequence(isAwaited ? call.parent : call, () =>
    call.arguments
      .map(load)
      .map((text) => (isAwaited ? `await ${text}` : givesPromise ? `Promise.resolve(${text})` : text)),
  );
}

function writeCommand(out: Output, command: Command): void {
  const { model, library, holders } = out.plan;
  const { kind, call, receiver } = command;
  const editor = out.at(call);
  const whole = ts.isAwaitExpression(call.parent) ? call.parent : call;
  const dispose = (): string =>
    holders.isErased(receiver) ? out.call("disposeContainer", undefined) : `${out.operand(receiver!)}.dispose()`;
  const dropping = (...groups: string[]): string[] => [
    out.call("resetSingletons", undefined),
    ...groups
      .filter((group) => model.bindings.some((binding) => binding.group === group))
      .map((group) => out.call("clearInjectables", undefined, out.options({ group: editor.quoted(group) }))),
  ];
  const reset = (): string[] => out.within(receiver, [out.call("resetInjectionContainer", undefined)]);
  switch (kind) {
    case "load":
      return writeLoad(out, command);
    case "nothing":
      return ts.isExpressionStatement(call.parent)
        ? editor.removeStatement(call.parent)
        : editor.replace(call, "undefined");
    case "dispose":
      return editor.replace(call, dispose);
    case "dropInstances":
      return out.replaceBySequence(whole, () => out.within(receiver, dropping(VALUES)));
    case "dropBindings":
      return out.replaceBySequence(whole, () => {
        if (library.implicitLifetime) return out.within(receiver, dropping(VALUES, REGISTERED));
        if (!disposedBindings(out.plan).length) return reset();
        if (whole === call) return [ts.isExpressionStatement(call.parent) ? `void ${dispose()}` : dispose()];
        return [`await ${dispose()}`, ...(holders.isErased(receiver) ? reset() : [])];
      });
  }
}

/** The parameters of a function that only carried the current container, with their arguments. */
function eraseParameters(out: Output, fn: TS.FunctionLikeDeclaration): void {
  const { containers, holders, references } = out.plan;
  const isModule = Boolean(containers.callbacks.get(fn)?.module);
  if (isModule && containers.callbacks.get(fn)!.module!.isLeft) return;
  const carries = (parameter: TS.ParameterDeclaration): boolean =>
    containers.callbacks.has(fn) || holders.all.includes(parameter);
  const erased = fn.parameters.filter((p) => carries(p) && holders.isErasedHolder(p) && !holders.isStillUsed(p));
  if (!erased.length || out.isLeft(fn)) return;
  const editor = out.at(fn);
  const isBare = !fn.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  if (isBare) editor.replace(erased[0], "()");
  else editor.removeFrom(fn.parameters, erased);
  for (const { arguments: args } of references.callersOf(fn).calls) {
    const gone = args?.filter((_argument, index) => erased.includes(fn.parameters[index])) ?? [];
    if (gone.length) out.at(gone[0]).removeFrom(args!, gone);
  }
}

/** Removes the exports of what is gone. The import that an export implies may still be needed for its effects. */
function eraseExports(out: Output, isGone: (declaration: TS.Node) => boolean): void {
  const { project, references, library } = out.plan;
  for (const statement of project.files.flatMap((file) => file.statements.filter(ts.isExportDeclaration))) {
    const { exportClause, moduleSpecifier } = statement;
    const isLibrary = moduleSpecifier && library.owns((moduleSpecifier as TS.StringLiteral).text);
    if (!exportClause && isLibrary && !out.plan.model.sites.some(({ isLeft }) => isLeft))
      out.at(statement).removeStatement(statement);
    if (!exportClause || !ts.isNamedExports(exportClause)) continue;
    const gone = exportClause.elements.filter(({ name }) => isGone(references.declarationOf(name) ?? name));
    if (!gone.length) continue;
    const editor = out.at(statement);
    if (gone.length < exportClause.elements.length) editor.removeFrom(exportClause.elements, gone);
    else if (!moduleSpecifier || isLibrary) editor.removeStatement(statement);
    else editor.replace(statement, `import {} from ${moduleSpecifier.getText()}${editor.semicolon}`);
  }
}

function eraseHolders(out: Output): void {
  const { containers, holders, references, reader } = out.plan;
  const defaults = references.project.files.flatMap((file) => file.statements.filter(ts.isExportAssignment));
  const gone = [...new Set([...holders.all, ...defaults])].filter(
    (holder) => holders.isErasedHolder(holder) && !holders.isStillUsed(holder),
  );
  for (const holder of gone.filter((other) => references.project.owns(other))) {
    const statement = ts.isVariableDeclaration(holder)
      ? soleStatementOf(holder)
      : ts.isExportAssignment(holder) && holder;
    if (statement) out.at(statement).removeStatement(statement);
  }
  const functions = [...containers.callbacks.keys(), ...gone.filter(ts.isParameter).map(({ parent }) => parent)];
  for (const fn of new Set(functions)) eraseParameters(out, fn as TS.FunctionLikeDeclaration);
  for (const use of holders.valueUses().filter((node) => !out.isLeft(node))) {
    const isShorthand = ts.isShorthandPropertyAssignment(use.parent);
    const value =
      needsParentheses(use) || ts.isArrowFunction(use.parent) ? `(${currentAsValue(out)})` : currentAsValue(out);
    out.at(use).replace(use, isShorthand ? `${use.getText()}: ${value}` : value);
  }
  const isUnused = (declaration: TS.Node): boolean => !references.to(declaration).some((use) => out.isLeft(use));
  eraseExports(
    out,
    (declaration) =>
      gone.includes(declaration) ||
      (reader.isLibrary(declaration) && !holders.all.includes(declaration) && isUnused(declaration)),
  );
}

export function writeContainers(out: Output): void {
  const { model, containers } = out.plan;
  for (const container of model.containers.values())
    if (container !== containers.root && !container.site!.isLeft) writeCreation(out, container);
  for (const { node } of model.modules.filter(({ isLeft }) => !isLeft)) {
    const [body] = (node as TS.NewExpression).arguments!;
    out.at(node).replace(node, () => out.text(body));
  }
  for (const command of model.commands) if (!command.site.isLeft) writeCommand(out, command);
  eraseHolders(out);
}
