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
  /** Asks of many at once, so that their answers are at hand. */
  all(keys: readonly Key[]): void;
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

/** `askMany` is a single request for a list of keys, which costs both sides less than a batch of requests does. */
function remembered<Key, Answer>(
  api: Api,
  ask: (key: Key) => Asking<Answer>,
  askMany = (keys: Key[]): readonly Answer[] => api.batch(...keys.map(ask)),
): Question<Key, Answer> {
  const answers = new Map<Key, Answer>();
  function* gen(key: Key): Asking<Answer> {
    if (!answers.has(key)) answers.set(key, yield* ask(key));
    return answers.get(key)!;
  }
  function all(keys: readonly Key[]): void {
    for (const some of inParts([...new Set(keys)].filter((key) => !answers.has(key)))) {
      try {
        askMany(some).forEach((answer, at) => answers.set(some[at], answer));
      } catch {
        // The one that fails does so again when it is asked alone, and is reported there.
      }
    }
  }
  function now(key: Key): Answer {
    const known = answers.get(key);
    if (known !== undefined || answers.has(key)) return known!;
    return api.batch(gen(key))[0];
  }
  return Object.assign(now, { gen, all });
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
  readonly resolved: Question<ts.CallExpression, NativeSignature | undefined>;
  readonly returns: Question<NativeSignature, NativeType>;
}

export function questionsFor(native: Native, api: Api, checker: NativeChecker): Questions {
  const { SymbolFlags, SyntaxKind, SignatureKind } = native;
  const isShorthand = (node: ts.Node): boolean => node.parent.kind === SyntaxKind.ShorthandPropertyAssignment;
  /** The name of a declaration gives its symbol as it is exported and merged. */
  const isFinal = (node: ts.Node, symbol: NativeSymbol): boolean =>
    !(symbol.flags & (SymbolFlags.Alias | SymbolFlags.ExportValue)) &&
    (node.parent as ts.NamedDeclaration).name === node &&
    node.parent.parent?.kind === SyntaxKind.SourceFile;
  const questions: Questions = {
    target: remembered(api, (symbol) =>
      (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol : checker.getExportSymbolOfSymbol).gen(symbol),
    ),
    symbolAt: remembered(
      api,
      function* (node) {
        const symbol = yield* isShorthand(node)
          ? checker.getShorthandAssignmentValueSymbol.gen(node.parent)
          : checker.getSymbolAtLocation.gen(node);
        return !symbol || isFinal(node, symbol) ? symbol : yield* questions.target.gen(symbol);
      },
      (nodes) => {
        const symbols = checker.getSymbolAtLocation(nodes);
        questions.target.all(symbols.flatMap((symbol, at) => (symbol && !isFinal(nodes[at], symbol) ? symbol : [])));
        return symbols.map((symbol, at) => {
          if (isShorthand(nodes[at])) return questions.symbolAt(nodes[at]);
          return !symbol || isFinal(nodes[at], symbol) ? symbol : questions.target(symbol);
        });
      },
    ),
    declarations: remembered(api, function* (symbol) {
      const nodes: ts.Declaration[] = [];
      for (const handle of symbol.declarations) nodes.push((yield* handle.resolve.gen()) as ts.Declaration);
      return nodes;
    }),
    moduleAt: remembered(
      api,
      (node) => checker.getSymbolAtLocation.gen(node),
      (nodes) => checker.getSymbolAtLocation(nodes),
    ),
    exports: remembered(api, function* (file) {
      const module = yield* questions.moduleAt.gen(file);
      const exported = module ? yield* checker.getExportsOfModule.gen(module) : [];
      const targets: NativeSymbol[] = [];
      for (const some of inParts(exported)) targets.push(...(yield* native.all(...some.map(questions.target.gen))));
      return new Map(exported.map(({ name }, at) => [name, asSym(targets[at])]));
    }),
    typeAt: remembered(
      api,
      (node) => checker.getTypeAtLocation.gen(node),
      (nodes) => checker.getTypeAtLocation(nodes),
    ),
    typeOfNode: remembered(api, (node) => checker.getTypeFromTypeNode.gen(node)),
    typeOfSymbol: remembered(
      api,
      (symbol) => checker.getTypeOfSymbol.gen(symbol),
      (symbols) => checker.getTypeOfSymbol(symbols),
    ),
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
    resolved: remembered(api, (call) => checker.getResolvedSignature.gen(call)),
    returns: remembered(api, (signature) => signature.getReturnType.gen()),
  };
  return questions;
}
