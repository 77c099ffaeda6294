// Analysis asks one question at a time, and to TypeScript 7 each is a round trip. So the questions that it is likely to
// ask of a file are asked together, and once it is plainly going through the whole project, those of all files. This
// only fills the memory of `Questions`: a wrong guess costs time and changes no answer.
import type ts from "typescript";
import type { ClassNode, Syntax } from "../syntax";
import type { Api, Asking, NativeSymbol, NativeType } from "./api";
import { inBatches } from "./questions";
import type { Questions } from "./questions";
import type { Shortcuts } from "./shortcuts";
import { rawSymbol, rawType } from "./view";

/** After a small edit in watch mode, fewer files than this are analysed again. */
const MANY_FILES = 16;
/** The names of typewire's functions, as they are nearly always written. */
const MARKER = /^(inject|typeKey|listInjectables|scopedValue|expectInjectable|override|construct$|autowired$)/;

type Steps = Asking<void>;

/** Each is told of a file that is being asked about. */
export type Forecast = Record<"imports" | "declarations" | "exports", (file: ts.SourceFile) => void>;

export interface Asker {
  readonly api: Api;
  readonly syntax: Syntax;
  readonly ask: Questions;
  readonly shortcuts: Shortcuts;
}

/** What a file is likely to be asked about. */
class Likely {
  /** Import specifiers and top-level declarations. */
  readonly bindings = new Set<ts.Node>();
  readonly typeBindings = new Set<ts.Node>();
  readonly typeNodes: ts.Node[] = [];
  readonly classes: ts.ClassDeclaration[] = [];
  readonly arguments: ts.Node[] = [];
  readonly inferred: ts.CallExpression[] = [];

  constructor(private readonly asker: Asker) {}

  #type(node: ts.Node | undefined): void {
    if (!node) return;
    const { shortcuts } = this.asker;
    const name = shortcuts.bareName(node);
    const binding = name && shortcuts.scopes.bindingOf(name);
    if (binding) this.typeBindings.add(binding);
    this.typeNodes.push(node);
  }

  #call(call: ts.CallExpression): void {
    const { syntax } = this.asker;
    const { expression, typeArguments } = call;
    if (!syntax.is(expression, "Identifier") || !MARKER.test(expression.text) || syntax.is(call.parent, "Decorator"))
      return;
    const [first] = call.arguments;
    if (first) this.arguments.push(first);
    if (typeArguments) this.#type(typeArguments[0]);
    else this.inferred.push(call);
  }

  #class(node: ts.ClassDeclaration): void {
    const { syntax } = this.asker;
    if (!node.name || !syntax.modifiers(node).some((modifier) => syntax.is(modifier, "Decorator"))) return;
    this.classes.push(node);
    this.typeBindings.add(node);
    for (const base of syntax.heritage(node, "ImplementsKeyword")) this.#type(base);
    for (const member of node.members)
      if (syntax.is(member, "Constructor")) for (const { type } of member.parameters) this.#type(type);
  }

  /** Calls are found by their text, so that the rest of the tree need not be visited. */
  #calls(file: ts.SourceFile): void {
    const { syntax } = this.asker;
    const starts = [
      ...file.text.matchAll(/(?<![\w$@.])(?:inject\w*|typeKey|scopedValue|override\w*|construct)[<(]/g),
    ].map(({ index }) => index);
    let next = 0;
    if (!starts.length) return;
    syntax.walk(file, (node) => {
      while (starts[next] < node.pos) next++;
      if (!(starts[next] < node.end)) return false;
      if (syntax.is(node, "CallExpression")) this.#call(node);
      return true;
    });
  }

  add(file: ts.SourceFile): void {
    const { syntax } = this.asker;
    for (const statement of file.statements) {
      if (syntax.is(statement, "ClassDeclaration")) this.#class(statement);
      const clause = syntax.is(statement, "ImportDeclaration") ? statement.importClause : undefined;
      if (!clause || syntax.isTypeOnly(clause) || !syntax.is(clause.namedBindings, "NamedImports")) continue;
      for (const item of clause.namedBindings.elements) if (!item.isTypeOnly) this.bindings.add(item);
    }
    this.#calls(file);
  }
}

function* aboutType(ask: Questions, type: NativeType, depth = 0): Steps {
  const view = yield* ask.view.gen(type);
  if (view.kind !== "named") return;
  yield* ask.declarations.gen(rawSymbol(view.symbol));
  for (const argument of depth < 3 ? view.arguments : []) yield* aboutType(ask, rawType(argument), depth + 1);
}

function* aboutSignatures(ask: Questions, type: NativeType, kind: "call" | "construct"): Steps {
  for (const signature of yield* ask[kind].gen(type)) {
    yield* aboutType(ask, yield* ask.returns.gen(signature));
    for (const { type } of yield* ask.parameters.gen(signature)) yield* aboutType(ask, rawType(type));
  }
}

function* aboutClass({ syntax, ask, shortcuts }: Asker, node: ClassNode, symbol: NativeSymbol): Steps {
  if (syntax.heritage(node, "ExtendsKeyword").length) yield* ask.baseTypes.gen(yield* ask.declaredType.gen(symbol));
  yield* aboutSignatures(ask, yield* ask.typeOfSymbol.gen(symbol), "construct");
  if (!shortcuts.isSimpleType(symbol)) yield* ask.typeAt.gen(node);
}

/** A question that fails here fails again when analysis asks it, and is reported there. */
function* quietly(work: Asking<unknown>): Steps {
  try {
    yield* work;
  } catch {
    return;
  }
}

function each<Item>(api: Api, items: Iterable<Item>, about: (item: Item) => Asking<unknown>): void {
  inBatches(api, [...new Set(items)], (item) => quietly(about(item)));
}

function aboutImports({ syntax, ask, shortcuts }: Asker, files: readonly ts.SourceFile[]): void {
  const specifiers: ts.Node[] = [];
  for (const file of files) {
    for (const statement of file.statements) {
      const specifier = syntax.is(statement, "ImportDeclaration", "ExportDeclaration")
        ? statement.moduleSpecifier
        : undefined;
      if (syntax.isString(specifier)) specifiers.push(shortcuts.specifierLike(specifier));
    }
  }
  ask.moduleAt.all(specifiers);
}

function aboutDeclarations(asker: Asker, files: readonly ts.SourceFile[]): void {
  const { api, syntax, ask, shortcuts } = asker;
  const likely = new Likely(asker);
  for (const file of files) likely.add(file);
  const namesFor = (bindings: Iterable<ts.Node>): ts.Node[] => [...bindings].map((node) => shortcuts.nameFor(node));
  const symbolsOf = (names: ts.Node[]): NativeSymbol[] =>
    [...new Set(names)].flatMap((name) => ask.symbolAt(name) ?? []);
  const types = namesFor(likely.typeBindings);
  ask.symbolAt.all([...namesFor(likely.bindings), ...types]);
  ask.declaredType.all(symbolsOf(types).filter((symbol) => shortcuts.isSimpleType(symbol)));
  ask.typeOfSymbol.all(symbolsOf(likely.classes.map(({ name }) => name!)));

  const unusual = likely.classes.filter((node) => !shortcuts.plainConstructor(node));
  each(api, unusual, (node) => aboutClass(asker, node, ask.symbolAt(node.name!)!));
  const composite = likely.typeNodes.filter((node) => !shortcuts.simpleTypeAt(node));
  each(api, composite, function* (node) {
    yield* aboutType(ask, yield* ask.typeOfNode.gen(node));
  });
  ask.typeAt.all(likely.arguments);
  each(
    api,
    likely.arguments.filter((node) => syntax.isFunction(node)),
    (node) => aboutSignatures(ask, ask.typeAt(node), "call"),
  );
  each(api, likely.inferred, function* (call) {
    const signature = yield* ask.resolved.gen(call);
    if (!signature) return;
    yield* ask.returns.gen(signature);
    yield* ask.parameters.gen(signature);
  });
}

export function forecastFor(asker: Asker, files: readonly ts.SourceFile[]): Forecast {
  const own = new Set(files);
  const oneThenAll = (about: (some: readonly ts.SourceFile[]) => void): ((file: ts.SourceFile) => void) => {
    const seen = new Set<ts.SourceFile>();
    return (file) => {
      if (seen.size >= MANY_FILES || seen.has(file) || !own.has(file)) return;
      const rest = seen.size + 1 < MANY_FILES ? [file] : files.filter((other) => !seen.has(other));
      seen.add(file);
      about(rest);
    };
  };
  return {
    imports: oneThenAll((some) => aboutImports(asker, some)),
    declarations: oneThenAll((some) => (aboutImports(asker, some), aboutDeclarations(asker, some))),
    exports: oneThenAll((some) => each(asker.api, some, asker.ask.exports.gen)),
  };
}
