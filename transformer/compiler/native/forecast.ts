// Analysis asks about twenty questions of each injectable, one at a time, and to TypeScript 7 each is a round trip. So
// once it is plainly going through the whole project, the questions that it is likely to ask are asked for all files at
// once. This only fills the memory of `Questions`: a wrong guess costs time and changes no answer.
import type ts from "typescript";
import type { Api, Asking, NativeType } from "./api";
import { inBatches } from "./questions";
import type { Questions } from "./questions";
import { rawSymbol, rawType } from "./view";
import type { ClassNode, Syntax } from "../syntax";

/** After a small edit in watch mode, fewer files than this are analysed again. */
const MANY_FILES = 16;

type Work = Asking<unknown>;
type Steps = Asking<void>;

/** Each is told of a file that is being asked about. */
export type Forecast = Record<"imports" | "declarations" | "exports", (file: ts.SourceFile) => void>;

function* aboutType(ask: Questions, type: NativeType): Steps {
  const view = yield* ask.view.gen(type);
  if (view.kind === "named") yield* ask.declarations.gen(rawSymbol(view.symbol));
}

function* aboutTypeNode(ask: Questions, node: ts.Node): Steps {
  yield* aboutType(ask, yield* ask.typeOfNode.gen(node));
}

function* aboutClass(ask: Questions, node: ClassNode): Steps {
  const view = yield* ask.view.gen(yield* ask.typeAt.gen(node));
  if (view.kind !== "named") return;
  if (node.heritageClauses) yield* ask.baseTypes.gen(rawType(view.declared));
  for (const signature of yield* ask.construct.gen(yield* ask.typeOfSymbol.gen(rawSymbol(view.symbol)))) {
    yield* ask.returns.gen(signature);
    for (const { type } of yield* ask.parameters.gen(signature)) yield* aboutType(ask, rawType(type));
  }
}

function aboutImports(syntax: Syntax, ask: Questions, statement: ts.Statement): Work[] {
  const specifier = syntax.is(statement, "ImportDeclaration", "ExportDeclaration") && statement.moduleSpecifier;
  return specifier ? [ask.moduleAt.gen(specifier)] : [];
}

function aboutDeclarations(syntax: Syntax, ask: Questions, statement: ts.Statement): Work[] {
  if (syntax.is(statement, "ImportDeclaration")) {
    const clause = statement.importClause;
    if (!clause || syntax.isTypeOnly(clause) || !syntax.is(clause.namedBindings, "NamedImports")) return [];
    return clause.namedBindings.elements.filter((item) => !item.isTypeOnly).map((item) => ask.symbolAt.gen(item.name));
  }
  if (!syntax.is(statement, "ClassDeclaration")) return [];
  const decorators = syntax.modifiers(statement).filter((modifier) => syntax.is(modifier, "Decorator"));
  if (!decorators.length) return [];
  const parameters = statement.members.flatMap((member) => (syntax.is(member, "Constructor") ? member.parameters : []));
  return [
    ...decorators.map(({ expression: used }) =>
      ask.symbolAt.gen(syntax.is(used, "CallExpression") ? used.expression : used),
    ),
    ...syntax.heritage(statement, "ImplementsKeyword").map((node) => aboutTypeNode(ask, node)),
    ...parameters.flatMap(({ type }) => (syntax.is(type, "TypeReference") ? [ask.symbolAt.gen(type.typeName)] : [])),
    aboutClass(ask, statement),
  ];
}

/** A question that fails here fails again when analysis asks it, and is reported there. */
function* quietly(work: Work): Steps {
  try {
    yield* work;
  } catch {
    return;
  }
}

export function forecastFor(api: Api, syntax: Syntax, ask: Questions, files: readonly ts.SourceFile[]): Forecast {
  const whenMany = (about: (file: ts.SourceFile) => Work[]): ((file: ts.SourceFile) => void) => {
    const seen = new Set<ts.SourceFile>();
    return (file) => {
      if (seen.size >= MANY_FILES || seen.add(file).size < MANY_FILES) return;
      inBatches(api, files.flatMap(about), quietly);
    };
  };
  return {
    imports: whenMany((file) => file.statements.flatMap((statement) => aboutImports(syntax, ask, statement))),
    declarations: whenMany((file) => file.statements.flatMap((statement) => aboutDeclarations(syntax, ask, statement))),
    exports: whenMany((file) => [ask.exports.gen(file)]),
  };
}
