// From a file's syntax to its `FileCode`. It runs after the file's markers have been read.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import { CERTAIN, GUESSED } from "../../model/code";
import type { Defined, FileCode, ImportAction, Imported, Routine, Step } from "../../model/code";
import { lineIndex } from "../../model/source/lines";
import type { Location } from "../../model/problems";
import type { FileContext } from "../context";
import { rootOf } from "../modules/imports";
import { bodyId, displayName } from "../modules/when-it-runs";
import type { Draft, DraftStep, Local } from "./drafts";
import { awaited, boundaryOf, emptyRecord, pathOf, typeNameOf } from "./names";
import { Steps } from "./steps";
import { Walk } from "./walk";
import { works } from "./work";

/** Gives each request, declaration and load to the node that makes it. Gives back the declarations of the top level. */
function mark(context: FileContext): DraftStep[] {
  const { marks, askedAt, declaredAt, syntax } = context;
  const add = (node: ts.Node | undefined, kind: "request" | "declare" | "load", index: number): void => {
    if (node) marks.set(node, [...(marks.get(node) ?? []), { kind, index }]);
  };
  // One call of `construct` makes many requests.
  let asker: ts.Node | undefined;
  context.requests.forEach((_request, index) => add((asker = askedAt.get(index) ?? asker), "request", index));
  context.loadedAt.forEach((node, index) => add(node, "load", index));
  return context.injectables.flatMap(({ placement }, index) => {
    const node = declaredAt.get(index) ?? context.file;
    if (placement === "function") return add(node, "declare", index) ?? [];
    const whole = syntax.is(node, "Decorator") ? node.parent : node;
    return { action: { kind: "declare", index }, node: whole, likelihood: CERTAIN };
  });
}

/** A function that another returns, or that is given to `injectableValue`. */
function mayBeInstance(syntax: Syntax, { parent }: ts.Node): boolean {
  if (!syntax.is(parent, "CallExpression")) return syntax.is(parent, "ReturnStatement", "ArrowFunction");
  return pathOf(syntax, parent.expression)?.at(-1) === "injectableValue";
}

function memberOf(
  { syntax, declaredAt }: FileContext,
  node: ts.Node,
): Pick<Routine, "role" | "member" | "owner" | "of"> {
  const holder = syntax.is(node.parent, "PropertyAssignment", "PropertyDeclaration") ? node.parent : node;
  const { parent } = holder;
  const isClass = syntax.isClass(parent);
  const isMember = isClass || syntax.is(parent, "ObjectLiteralExpression", "ModuleBlock");
  const member = isMember ? syntax.nameOf(holder) : undefined;
  const around = (): number[] =>
    [...declaredAt].flatMap(([index, call]) => (call.pos <= node.pos && node.end <= call.end ? index : []));
  if (member === undefined) {
    const of = mayBeInstance(syntax, node) ? around() : [];
    return of.length ? { role: "instance", of } : {};
  }
  if (syntax.is(node, "SetAccessor")) return {};
  const of = !isClass && (member === "when" || member === "init") ? around() : [];
  if (of.length) return { role: "option", of };
  const owner = isClass ? syntax.givenName(parent) : undefined;
  return { role: syntax.is(node, "GetAccessor") ? "getter" : "method", member, owner };
}

function heritageOf(syntax: Syntax, node: ts.Node): string[] {
  const types = [...syntax.heritage(node, "ExtendsKeyword"), ...syntax.heritage(node, "ImplementsKeyword")];
  // TypeScript 7 has a plain type reference after `implements`.
  return types.flatMap(
    (type) => (type.expression ? pathOf(syntax, type.expression)?.at(-1) : typeNameOf(syntax, type)) ?? [],
  );
}

function isDecorated(syntax: Syntax, node: ts.Node): boolean {
  const wraps = (modifier: ts.ModifierLike): boolean =>
    syntax.is(modifier, "Decorator") && pathOf(syntax, modifier.expression)?.at(-1) !== "autowired";
  const member = syntax.is(node.parent, "PropertyDeclaration") ? node.parent : node;
  return !syntax.isClass(node) && syntax.modifiers(member).some(wraps);
}

/** Of two nodes that end together, the inner one is evaluated first. */
function asEvaluated(a: DraftStep, b: DraftStep): number {
  return a.node.end - b.node.end || b.node.pos - a.node.pos;
}

/** What a function gives back at its end. */
function resultOf(syntax: Syntax, node: ts.Node): ts.Node | undefined {
  const { body } = node as ts.FunctionLikeDeclaration;
  if (!body || !syntax.is(body, "Block")) return body && syntax.unwrap(body as ts.Expression);
  const last = body.statements[body.statements.length - 1];
  const result = syntax.is(last, "ReturnStatement") ? (last as ts.ReturnStatement).expression : undefined;
  return result && syntax.unwrap(result);
}

function routineOf(context: FileContext, steps: Steps, draft: Draft): Routine {
  const { syntax } = context;
  const { node } = draft;
  return {
    body: bodyId(context, node),
    name: displayName(syntax, node),
    // What follows an `await` runs once the module has been evaluated, unless the module waits for it.
    steps: draft.steps.sort(asEvaluated).map(({ action, node: { end }, likelihood, unguarded }) => ({
      likelihood: end > draft.awaited ? GUESSED : likelihood,
      ...(unguarded && { unguarded }),
      ...action,
    })),
    heritage: syntax.isClass(node) ? heritageOf(syntax, node) : undefined,
    decorated: isDecorated(syntax, node) || undefined,
    calls: draft.calls.size ? [...draft.calls] : undefined,
    returns: steps.routineOf(resultOf(syntax, node)),
    ...memberOf(context, node),
  };
}

function definedBy(syntax: Syntax, steps: Steps, { node, value, type, path }: Local): Defined {
  const lexical = syntax.is(node, "VariableDeclaration")
    ? (node.parent.flags & 3) !== 0
    : !syntax.is(node, "EnumDeclaration", "ModuleDeclaration");
  const early = syntax.is(node, "FunctionDeclaration") ? undefined : lexical ? "throws" : "undefined";
  if (!value) return { early, type, value: path };
  const members = emptyRecord<number>();
  const isObject = syntax.is(value, "ObjectLiteralExpression");
  for (const member of isObject ? value.properties : syntax.isClass(value) ? value.members : []) {
    if (!isObject && !syntax.hasModifier(member, "StaticKeyword")) continue;
    const routine = steps.routineOf((member as ts.PropertyAssignment).initializer ?? member);
    if (routine !== undefined) members[syntax.nameOf(member) ?? ""] = routine;
  }
  const made = awaited(syntax, value as ts.Expression);
  const maker = syntax.is(made, "CallExpression", "NewExpression") ? rootOf(syntax, made.expression) : undefined;
  return {
    early,
    type,
    value: steps.routineOf(value) ?? pathOf(syntax, value as ts.Expression),
    members,
    maker: syntax.is(maker, "Identifier") ? maker.text : undefined,
  };
}

/** `imports` are the statements that every host keeps. */
export function codeOf(context: FileContext, imports: ReadonlyMap<ts.Node, ImportAction>): FileCode {
  const { syntax, compiler, file } = context;
  const declarations = mark(context);
  const walk = new Walk(context);
  const { imported, exports, stars, assigns } = boundaryOf(context, walk.required);
  const steps = new Steps(context, walk, imported);
  for (const use of walk.uses) steps.take(use);

  const { draft, scope } = walk.top;
  const top = [...draft.steps];
  const names = emptyRecord<Imported | Defined>();
  for (const [local, { from, name }] of imported) names[local] = { from, name };
  for (const [name, local] of scope.names) {
    const defined = (names[name] = definedBy(syntax, steps, local));
    if (defined.early) top.push({ action: { kind: "define", name }, node: local.node, likelihood: CERTAIN });
  }
  for (const [node, action] of imports) top.push({ action, node, likelihood: CERTAIN });
  const ordered = top.concat(declarations).sort(asEvaluated);
  const [path, lineStarts] = [compiler.pathOf(file), file.getLineStarts()];
  const locate = (node: ts.Node): Location => {
    const start = node.getStart(file);
    return { file: path, start, end: node.end, line: lineIndex(lineStarts, start) + 1 };
  };
  const lists = context.rewrites.flatMap((rewrite) => (rewrite.kind === "listInjectables" ? [rewrite.id ?? null] : []));
  return {
    top: ordered.map(({ action, node, likelihood }): Step => ({ likelihood, at: locate(node), ...action })),
    routines: [...walk.drafts.values()].map((item) => routineOf(context, steps, item)),
    kept: steps.kept,
    slots: [...walk.slots],
    names,
    exports,
    stars,
    assigns,
    computed: walk.computed.length ? walk.computed : undefined,
    commonJs: compiler.isCommonJs(file),
    awaits: draft.awaited < Infinity,
    works: works(context, ordered, walk),
    lists,
  };
}
