// What a file imports when it runs, which is less than what it imports when it is checked.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { ImportAction } from "../../model/code";
import type { FileFacts } from "../../model/facts";
import { folderOf, resolvePath } from "../../model/source/paths";
import { spanOf } from "../context";
import type { FileContext } from "../context";
import type { Scan } from "../markers/scan";
import { crossesToClient } from "./client-boundary";
import { namesInMetadata } from "./metadata";

export type ImportStatement = ts.ImportDeclaration | ts.ImportEqualsDeclaration;
type Import = FileFacts["imports"][number];

/** The names that an import binds, apart from those that it calls types. */
export function bindingsOf(syntax: Syntax, statement: ImportStatement): ts.Identifier[] {
  if (syntax.is(statement, "ImportEqualsDeclaration")) return statement.isTypeOnly ? [] : [statement.name];
  const clause = statement.importClause;
  if (!clause || syntax.isTypeOnly(clause)) return [];
  const { name, namedBindings } = clause;
  const named = syntax.is(namedBindings, "NamedImports")
    ? namedBindings.elements.filter((element) => !element.isTypeOnly).map((element) => element.name)
    : [namedBindings?.name];
  return [name, ...named].filter((item) => item !== undefined);
}

export function specifierOf(syntax: Syntax, statement: ts.Statement): ts.StringLiteralLike | undefined {
  let node: ts.Node | undefined;
  if (syntax.is(statement, "ImportDeclaration", "ExportDeclaration")) node = statement.moduleSpecifier;
  if (
    syntax.is(statement, "ImportEqualsDeclaration") &&
    syntax.is(statement.moduleReference, "ExternalModuleReference")
  ) {
    node = statement.moduleReference.expression;
  }
  return syntax.isString(node) ? node : undefined;
}

/** True if every host keeps the statement, false if only some do, `undefined` if none does. */
function survives({ compiler, syntax }: FileContext, statement: ts.Statement, found: Scan): boolean | undefined {
  const { keepsImports, emitDecoratorMetadata } = compiler.settings;
  const isValue = (name: ts.Node): boolean => {
    const symbol = compiler.symbolAt(name);
    return symbol !== undefined && compiler.isValue(symbol);
  };
  if (syntax.is(statement, "ExportDeclaration")) {
    if (statement.isTypeOnly) return undefined;
    const clause = statement.exportClause;
    if (keepsImports || !syntax.is(clause, "NamedExports")) return true;
    return clause.elements.some((element) => !element.isTypeOnly && isValue(element.name)) || undefined;
  }
  if (!syntax.is(statement, "ImportDeclaration", "ImportEqualsDeclaration")) return undefined;
  if (syntax.is(statement, "ImportDeclaration")) {
    if (!statement.importClause) return true;
    if (syntax.isTypeOnly(statement.importClause)) return undefined;
  } else if (statement.isTypeOnly) {
    return undefined;
  }
  if (keepsImports || syntax.hasModifier(statement, "ExportKeyword")) return true;
  const bindings = bindingsOf(syntax, statement);
  const used = bindings.filter((name) => found.valueUses.has(name.text));
  if (used.some(isValue)) return true;
  // A `const enum` is inlined by some hosts and imported by others, and metadata may mention a class.
  return used.length || (emitDecoratorMetadata && bindings.length) ? false : undefined;
}

/** The compiler does not resolve `require` in TypeScript files, so the likely files are tried here. */
export function requiredFile({ compiler, file }: FileContext, specifier: string): string | undefined {
  if (!specifier.startsWith(".")) return undefined;
  const stem = resolvePath(folderOf(compiler.pathOf(file)), specifier).replace(/\.[cm]?[jt]sx?$/, "");
  return [".ts", ".tsx", ".cts", ".mts", "/index.ts"]
    .map((end) => stem + end)
    .find((path) => compiler.fileExists(path));
}

function calledImport(context: FileContext, call: ts.Node): string | undefined {
  const { syntax, compiler } = context;
  if (!syntax.is(call, "CallExpression")) return undefined;
  const { expression, arguments: args } = call;
  if (!syntax.isString(args[0])) return undefined;
  if (syntax.is(expression, "ImportKeyword")) return compiler.importedFile(args[0]);
  const requires = syntax.is(expression, "Identifier") && expression.text === "require";
  return requires ? requiredFile(context, args[0].text) : undefined;
}

/** `import(path)` or `require(path)` with no literal, Vite's `import.meta.glob`, or webpack's `require.context`. */
function importsByValue({ syntax }: FileContext, call: ts.Node): boolean {
  if (!syntax.is(call, "CallExpression")) return false;
  const { expression } = call;
  const isRequire = (node: ts.Node): boolean => syntax.is(node, "Identifier") && node.text === "require";
  if (syntax.is(expression, "PropertyAccessExpression")) {
    const { expression: owner, name } = expression;
    return name.text === "glob" ? syntax.is(owner, "MetaProperty") : name.text === "context" && isRequire(owner);
  }
  return (syntax.is(expression, "ImportKeyword") || isRequire(expression)) && !syntax.isString(call.arguments[0]);
}

/** How the paths start that a call imports by value: with the fixed part of a relative template, or with anything. */
export function computedStart(context: FileContext, call: ts.CallExpression): string | undefined {
  if (!importsByValue(context, call)) return undefined;
  const { syntax, compiler, file } = context;
  const [path] = call.arguments;
  const head = syntax.is(path, "TemplateExpression") ? (path as ts.TemplateExpression).head.text : "";
  if (!/^\.\.?\//.test(head)) return "";
  return `${resolvePath(folderOf(compiler.pathOf(file)), head.slice(0, head.lastIndexOf("/")))}/`;
}

/** `import "./x"`, with no attributes that a second import of it would have to repeat. */
function isForEffect(syntax: Syntax, statement: ts.Statement): boolean {
  if (!syntax.is(statement, "ImportDeclaration") || statement.importClause) return false;
  return statement.end - statement.moduleSpecifier.end < "with{}".length;
}

/** `kept` has the statements that every host keeps, and those that decorator metadata keeps. */
export function importsOf(context: FileContext, found: Scan): { imports: Import[]; kept: Map<ts.Node, ImportAction> } {
  const { compiler } = context;
  const imports: Import[] = [];
  const kept = new Map<ts.Node, ImportAction>();
  const described = namesInMetadata(context, found);
  const isDescribed = (statement: ts.Statement): boolean =>
    context.syntax.is(statement, "ImportDeclaration", "ImportEqualsDeclaration") &&
    bindingsOf(context.syntax, statement).some((name) => described.has(name.text));
  for (const statement of context.file.statements) {
    const specifier = specifierOf(context.syntax, statement);
    const survival = specifier && survives(context, statement, found);
    const file = survival === undefined ? undefined : compiler.importedFile(specifier!);
    const certain = survival === true && !(file && crossesToClient(compiler, compiler.pathOf(context.file), file));
    if (file) imports.push({ file, certain });
    if (certain || (survival === false && isDescribed(statement))) {
      const effect = isForEffect(context.syntax, statement);
      kept.set(statement, {
        kind: "import",
        file,
        specifier: specifier!.text,
        effect,
        doubtful: !certain || undefined,
      });
    }
  }
  for (const rewrite of context.rewrites) {
    if ("buildable" in rewrite) imports.push(...rewrite.buildable.map(({ file }) => ({ file, certain: true })));
  }
  for (const use of found.uses) {
    const file = calledImport(context, use);
    if (file) imports.push({ file, certain: false });
    context.importsUnknown ||= importsByValue(context, use);
  }
  return { imports, kept };
}

/** The variable at the start of `a.b.c`. */
export function rootOf(syntax: Syntax, expression: ts.Expression): ts.Expression {
  let node = syntax.unwrap(expression);
  while (syntax.is(node, "PropertyAccessExpression", "ElementAccessExpression")) node = syntax.unwrap(node.expression);
  return node;
}

/** Removes an import of typewire whose every use was rewritten, so that a bundle carries no marker. */
export function dropSpentImports(context: FileContext, found: Scan): void {
  const { syntax } = context;
  const runtime = context.ids.names.modules.runtimeNameFor(context.file);
  const spent = new Map<string, number>();
  for (const expression of context.erased) {
    const root = rootOf(syntax, expression);
    if (syntax.is(root, "Identifier")) spent.set(root.text, (spent.get(root.text) ?? 0) + 1);
  }
  for (const statement of context.file.statements) {
    if (!syntax.is(statement, "ImportDeclaration") || specifierOf(syntax, statement)?.text !== runtime) continue;
    const names = bindingsOf(syntax, statement).map((name) => name.text);
    if (names.some((name) => spent.has(name)) && names.every((name) => found.valueUses.get(name) === spent.get(name))) {
      context.rewrites.push({ kind: "remove", what: "import", at: spanOf(statement) });
    }
  }
}
