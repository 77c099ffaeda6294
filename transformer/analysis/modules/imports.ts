// What a file imports when it runs, which is less than what it imports when it is checked.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { ImportAction } from "../../model/flow";
import type { FileFacts } from "../../model/facts";
import { folderOf, resolvePath } from "../../model/source/paths";
import { spanOf } from "../context";
import type { FileContext } from "../context";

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

/** True if every host keeps the statement, false if only some do, `undefined` if none does. */
function survives({ compiler, syntax, walk }: FileContext, statement: ts.Statement): boolean | undefined {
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
  const used = bindings.filter((name) => walk.valueUses.has(name.text));
  if (used.some(isValue)) return true;
  // A `const enum` is inlined by some hosts and imported by others, and metadata may mention a class.
  return used.length || (emitDecoratorMetadata && bindings.length) ? false : undefined;
}

/** The compiler does not resolve `require` in TypeScript files, so the likely files are tried here. */
function requiredFile({ compiler, file }: FileContext, specifier: string): string | undefined {
  if (!specifier.startsWith(".")) return undefined;
  const stem = resolvePath(folderOf(compiler.pathOf(file)), specifier).replace(/\.[cm]?[jt]sx?$/, "");
  return [".ts", ".tsx", ".cts", ".mts", "/index.ts"]
    .map((end) => stem + end)
    .find((path) => compiler.fileExists(path));
}

/** The path of the file that an import, an export, `import()` or `require` names. */
export function importedBy(context: FileContext, specifier: ts.StringLiteralLike): string | undefined {
  const { syntax, compiler } = context;
  const { parent } = specifier;
  const requires = syntax.is(parent, "CallExpression") && !syntax.is(parent.expression, "ImportKeyword");
  return requires ? requiredFile(context, specifier.text) : compiler.importedFile(specifier);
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
function computedStart(context: FileContext, call: ts.Node): string | undefined {
  if (!importsByValue(context, call)) return undefined;
  const { syntax, compiler, file } = context;
  const [path] = (call as ts.CallExpression).arguments;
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
export function importsOf(context: FileContext): {
  imports: Import[];
  kept: Map<ts.Node, ImportAction>;
  computedImports: string[];
} {
  const { compiler } = context;
  const imports: Import[] = [];
  const kept = new Map<ts.Node, ImportAction>();
  const described = namesInMetadata(context);
  const isDescribed = (statement: ts.Statement): boolean =>
    context.syntax.is(statement, "ImportDeclaration", "ImportEqualsDeclaration") &&
    bindingsOf(context.syntax, statement).some((name) => described.has(name.text));
  for (const statement of context.file.statements) {
    const specifier = context.syntax.specifierOf(statement);
    const survival = specifier && survives(context, statement);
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
  const { calls } = context.walk;
  for (const call of calls) {
    const specifier = context.syntax.calledImport(call);
    const file = specifier && importedBy(context, specifier);
    if (file) imports.push({ file, certain: false });
  }
  return { imports, kept, computedImports: calls.flatMap((call) => computedStart(context, call) ?? []) };
}

/** The variable at the start of `a.b.c`. */
export function rootOf(syntax: Syntax, expression: ts.Expression): ts.Expression {
  let node = syntax.unwrap(expression);
  while (syntax.is(node, "PropertyAccessExpression", "ElementAccessExpression")) node = syntax.unwrap(node.expression);
  return node;
}

/** Removes an import of typewire whose every use was rewritten, so that a bundle carries no marker. */
export function dropSpentImports(context: FileContext): void {
  const { syntax, walk } = context;
  const runtime = context.ids.names.modules.runtimeNameFor(context.file);
  const spent = new Map<string, number>();
  for (const expression of context.erased) {
    const root = rootOf(syntax, expression);
    if (syntax.is(root, "Identifier")) spent.set(root.text, (spent.get(root.text) ?? 0) + 1);
  }
  for (const statement of context.file.statements) {
    if (!syntax.is(statement, "ImportDeclaration") || syntax.specifierOf(statement)?.text !== runtime) continue;
    const names = bindingsOf(syntax, statement).map((name) => name.text);
    if (names.some((name) => spent.has(name)) && names.every((name) => walk.valueUses.get(name) === spent.get(name))) {
      context.rewrites.push({ kind: "remove", what: "import", at: spanOf(statement) });
    }
  }
}
