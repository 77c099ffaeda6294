// The findings that need a file's syntax or types: some are reported here, the rest become hints for the graph.
import type ts from "typescript";
import type { InjectableFact, ParameterRequest, RequestFact } from "../../model/facts";
import { isPlatformId, isPrimitiveArray } from "../../model/facts/hints";
import type { Hints, InjectableHint, RequestHint } from "../../model/facts/hints";
import { idsIn } from "../../model/facts/shape-walks";
import type { FileContext } from "../context";
import { functionBehind } from "../declarations/functions";
import type { Scan } from "../markers/scan";
import { initialised } from "../markers/type-argument";
import { bodyId } from "../modules/when-it-runs";
import { ownsSingletons, runsInChild } from "./containers";
import { constructionsOf } from "./constructions";
import { guardsOf } from "./guards";
import { reportMarkedFields } from "./marked-fields";
import { reportUnknownOptions } from "./option-keys";
import { nodeAt, optionIn, Places } from "./places";
import type { Declaration } from "./places";
import { qualifiersOf } from "./qualifiers";
import { isScript } from "./scripts";
import { aliasesOf, valueHints } from "./values";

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

function conditionOf(context: FileContext, { options }: Declaration): InjectableHint["condition"] {
  const value = options && optionIn(context, options, "when");
  const body = value && functionBehind(context, value as ts.Expression);
  return body && { body: bodyId(context, body) };
}

/** The hints that say something, by index. */
function indexed<Hint extends object>(hints: readonly Hint[]): Record<number, Hint> | undefined {
  const telling = [...hints.entries()].filter(([, hint]) => Object.values(hint).some((value) => value !== undefined));
  return telling.length ? Object.fromEntries(telling) : undefined;
}

function factHints(context: FileContext, found: Scan): Pick<Hints, "requests" | "injectables"> {
  const places = new Places(context, found);
  const exits = new Map<ts.Node, number>();
  const builds = /\bnew\s/.test(context.file.text);
  const ofRequest = (request: RequestFact): RequestHint => {
    const call = places.call(request.at);
    return {
      qualifiers: call && request.dynamic && !takesKey(request, call) ? qualifiersOf(context, call) : undefined,
      ...(call && !request.always && guardsOf(context.syntax, call, exits)),
      ...writtenAt(context, request),
    };
  };
  const ofInjectable = (fact: InjectableFact): InjectableHint => {
    const declaration = places.declaration(fact);
    if (!declaration) return {};
    return {
      ...valueHints(context, fact, declaration),
      needs: indexed(fact.needs.map((need) => (need ? writtenAt(context, need) : {}))),
      constructs:
        !builds || fact.form === "value" || fact.options.scoped ? undefined : constructionsOf(context, declaration),
      condition: fact.unknown.includes("when") ? conditionOf(context, declaration) : undefined,
      inChild: (fact.placement === "function" && runsInChild(context, declaration.node)) || undefined,
    };
  };
  return {
    requests: indexed(context.requests.map(ofRequest)),
    injectables: indexed(context.injectables.map(ofInjectable)),
  };
}

/** Runs when all of the file's requests and injectables are known. */
export function findingsOf(context: FileContext, found: Scan): Hints | undefined {
  reportMarkedFields(context, found);
  reportUnknownOptions(context, found);
  const hints: Hints = {
    ...(context.requests.length + context.injectables.length > 0 && factHints(context, found)),
    script: isScript(context) || undefined,
    ownsSingletons: (context.opensContainers && ownsSingletons(context, found)) || undefined,
  };
  return Object.values(hints).some((value) => value !== undefined) ? hints : undefined;
}
