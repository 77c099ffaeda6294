// The questions that TypeScript 7 answers from another process. Each is asked once, alone or in a batch.
import type ts from "typescript";
import type { Parameter, Sym, TypeView } from "../compiler";
import type { Api, Asking, Native, NativeChecker, NativeSignature, NativeSymbol, NativeType } from "./api";
import { asSym, asType, viewNative } from "./view";

export interface Question<Key, Answer> {
  /** Asks now. */
  (key: Key): Answer;
  /** Asks as a step of batched work. */
  gen(key: Key): Asking<Answer>;
}

/** Spread arguments go on the stack, and one answer should fit in memory with ease. */
const BATCH_SIZE = 2000;

function inParts<Item>(items: readonly Item[]): Item[][] {
  const length = Math.ceil(items.length / BATCH_SIZE);
  return Array.from({ length }, (_part, at) => items.slice(at * BATCH_SIZE, (at + 1) * BATCH_SIZE));
}

export function inBatches<Item, Result>(
  api: Api,
  items: readonly Item[],
  ask: (item: Item) => Asking<Result>,
): Result[] {
  return inParts(items).flatMap((some) => api.batch(...some.map(ask)));
}

function remembered<Key, Answer>(api: Api, ask: (key: Key) => Asking<Answer>): Question<Key, Answer> {
  const answers = new Map<Key, Answer>();
  function* gen(key: Key): Asking<Answer> {
    if (!answers.has(key)) answers.set(key, yield* ask(key));
    return answers.get(key)!;
  }
  return Object.assign((key: Key) => (answers.has(key) ? answers.get(key)! : api.batch(gen(key))[0]), { gen });
}

export interface Questions {
  /** What an import, or the local name of an export, stands for. */
  readonly target: Question<NativeSymbol, NativeSymbol>;
  readonly symbolAt: Question<ts.Node, NativeSymbol | undefined>;
  readonly declarations: Question<NativeSymbol, readonly ts.Declaration[]>;
  readonly moduleAt: Question<ts.Node, NativeSymbol | undefined>;
  readonly exports: Question<ts.SourceFile, ReadonlyMap<string, Sym>>;
  readonly typeAt: Question<ts.Node, NativeType>;
  readonly typeOfNode: Question<ts.Node, NativeType>;
  readonly typeOfSymbol: Question<NativeSymbol, NativeType>;
  readonly declaredType: Question<NativeSymbol, NativeType>;
  readonly view: Question<NativeType, TypeView>;
  readonly baseTypes: Question<NativeType, readonly NativeType[]>;
  readonly call: Question<NativeType, readonly NativeSignature[]>;
  readonly construct: Question<NativeType, readonly NativeSignature[]>;
  readonly parameters: Question<NativeSignature, readonly Parameter[]>;
  readonly returns: Question<NativeSignature, NativeType>;
}

export function questionsFor(native: Native, api: Api, checker: NativeChecker): Questions {
  const { SymbolFlags, SyntaxKind, SignatureKind } = native;
  const questions: Questions = {
    target: remembered(api, (symbol) =>
      (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol : checker.getExportSymbolOfSymbol).gen(symbol),
    ),
    symbolAt: remembered(api, function* (node) {
      const symbol = yield* node.parent.kind === SyntaxKind.ShorthandPropertyAssignment
        ? checker.getShorthandAssignmentValueSymbol.gen(node.parent)
        : checker.getSymbolAtLocation.gen(node);
      return symbol && (yield* questions.target.gen(symbol));
    }),
    declarations: remembered(api, function* (symbol) {
      const nodes: ts.Declaration[] = [];
      for (const handle of symbol.declarations) nodes.push((yield* handle.resolve.gen()) as ts.Declaration);
      return nodes;
    }),
    moduleAt: remembered(api, (node) => checker.getSymbolAtLocation.gen(node)),
    exports: remembered(api, function* (file) {
      const module = yield* questions.moduleAt.gen(file);
      const exported = module ? yield* checker.getExportsOfModule.gen(module) : [];
      const targets: NativeSymbol[] = [];
      for (const some of inParts(exported)) targets.push(...(yield* native.all(...some.map(questions.target.gen))));
      return new Map(exported.map(({ name }, at) => [name, asSym(targets[at])]));
    }),
    typeAt: remembered(api, (node) => checker.getTypeAtLocation.gen(node)),
    typeOfNode: remembered(api, (node) => checker.getTypeFromTypeNode.gen(node)),
    typeOfSymbol: remembered(api, (symbol) => checker.getTypeOfSymbol.gen(symbol)),
    declaredType: remembered(api, (symbol) => checker.getDeclaredTypeOfSymbol.gen(symbol)),
    view: remembered(api, (type) => viewNative(native, checker, type)),
    baseTypes: remembered(api, function* (type) {
      return (yield* type.getBaseTypes.gen()) ?? [];
    }),
    call: remembered(api, (type) => checker.getSignaturesOfType.gen(type, SignatureKind.Call)),
    construct: remembered(api, (type) => checker.getSignaturesOfType.gen(type, SignatureKind.Construct)),
    parameters: remembered(api, function* (signature) {
      const parameters: Parameter[] = [];
      for (const symbol of yield* signature.getParameters.gen()) {
        const handle = symbol.valueDeclaration;
        const node = handle?.kind === SyntaxKind.Parameter ? yield* handle.resolve.gen() : undefined;
        const type = asType(yield* questions.typeOfSymbol.gen(symbol));
        parameters.push({ name: symbol.name, type, declaration: node as ts.ParameterDeclaration | undefined });
      }
      return parameters;
    }),
    returns: remembered(api, (signature) => signature.getReturnType.gen()),
  };
  return questions;
}
