// The findings that need a file's syntax or types: some are reported here, the rest become hints for the graph.
import type ts from "typescript";
import type { InjectableFact, ParameterRequest, RequestFact } from "../../model/facts";
import { isPlatformId, isPrimitiveArray } from "../../model/facts/hints";
import type { Hints, InjectableHint, RequestHint } from "../../model/facts/hints";
import { idsIn } from "../../model/facts/shape-walks";
import type { Location } from "../../model/problems";
import type { FileContext } from "../context";

import { initialised } from "../markers/type-argument";
import { ownsSingletons, runsInChild } from "./containers";
import { reportDoubleDecorators } from "./double-decorators";
import { reportForeignProperties } from "./foreign-properties";
import { reportMarkedFields } from "./marked-fields";
import { reportUnknownOptions } from "./option-keys";
import { qualifiersOf } from "./qualifiers";
import { isScript } from "./scripts";
import { aliasesOf, valueHints } from "./values";

/** The innermost node that spans a location. It searches from the top of the file, so it is for rare questions. */
function nodeAt({ compiler }: FileContext, { file, start, end }: Location): ts.Node | undefined {
  let node: ts.Node | undefined = compiler.fileAt(file);
  while (node && !(node.end === end && node.parent && node.getStart() === start)) {
    node = node.forEachChild((child) => (child.pos <= start && end <= child.end ? child : undefined));
  }
  return node;
}

/** What is written at a parameter or a call whose type could be matched by accident. */
function writtenAt(context: FileContext, site: ParameterRequest): Pick<RequestHint, "alias" | "parameter"> {
  const { syntax } = context;
  let { shape } = site;
  while ("inner" in shape) shape = shape.inner;
  const id = shape.kind === "request" ? shape.id : undefined;
  const defaulted = site.shape.kind === "ifProvided";
  if (id === undefined || !(isPrimitiveArray(id) || (defaulted && isPlatformId(id)))) return {};
  const node = nodeAt(context, site.at);
  const written = syntax.is(node, "CallExpression")
    ? (node.typeArguments?.[0] ?? initialised(context, node)?.type)
    : (node as ts.ParameterDeclaration | undefined)?.type;
  const alias = isPrimitiveArray(id) ? aliasesOf(context, written) : [];
  return {
    alias: alias.length ? alias : undefined,
    parameter: defaulted && syntax.is(node, "Parameter") ? syntax.nameOf(node) : undefined,
  };
}

/** `inject(key, options)`: whatever its qualifier is, its type is not known. */
function takesKey({ shape }: RequestFact, call: ts.CallExpression): boolean {
  return !idsIn(shape).length && call.arguments.length > 1;
}

/** The hints that say something, by index. */
function indexed<Hint extends object>(hints: readonly Hint[]): Record<number, Hint> | undefined {
  const telling = [...hints.entries()].filter(([, hint]) => Object.values(hint).some((value) => value !== undefined));
  return telling.length ? Object.fromEntries(telling) : undefined;
}

function factHints(context: FileContext): Pick<Hints, "requests" | "injectables"> {
  const ofRequest = (request: RequestFact, index: number): RequestHint => {
    const node = context.requestNodes[index];
    const { guard, place } = context.walk.uses.get(node)!;
    const varies = request.dynamic && context.syntax.is(node, "CallExpression") && !takesKey(request, node);
    return {
      qualifiers: varies ? qualifiersOf(context, node) : undefined,
      after: !place.caught && (guard === "throw" || guard === "return") ? guard : undefined,
      caught: place.caught,
      ...writtenAt(context, request),
    };
  };
  const ofInjectable = (fact: InjectableFact, index: number): InjectableHint => {
    const declaration = context.declarations[index];
    return {
      ...(fact.alias === undefined && valueHints(context, fact, declaration)),
      needs: indexed(fact.needs.map((need) => (need ? writtenAt(context, need) : {}))),
      inChild: (fact.placement === "function" && runsInChild(context, declaration.node)) || undefined,
    };
  };
  return {
    requests: indexed(context.requests.map(ofRequest)),
    injectables: indexed(context.injectables.map(ofInjectable)),
  };
}

/** Runs when all of the file's requests and injectables are known. */
export function findingsOf(context: FileContext): Hints | undefined {
  reportMarkedFields(context);
  reportForeignProperties(context);
  reportUnknownOptions(context);
  reportDoubleDecorators(context);
  const hints: Hints = {
    ...(context.requests.length + context.injectables.length > 0 && factHints(context)),
    script: isScript(context) || undefined,
    ownsSingletons: (context.opensContainers && ownsSingletons(context)) || undefined,
  };
  return Object.values(hints).some((value) => value !== undefined) ? hints : undefined;
}
