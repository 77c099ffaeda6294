import type ts from "typescript";
import type { FileSummary } from "../model/summary";
import type { FileFacts } from "../model/facts";
import { codes } from "../model/problems";
import type { FileOutline } from "../model/changes/rewrites";
import { autowire, noteUnwired } from "./requests/autowiring";
import { codeOf } from "./code";
import { FileContext, spanOf } from "./context";
import type { ProgramContext } from "./context";
import { findingsOf } from "./findings";
import { hasAutowiredTag } from "./markers/doc-tag";
import { dropSpentImports, importsOf } from "./modules/imports";
import { isTest } from "./modules/tests";
import { scan } from "./markers/scan";
import { analyseUses } from "./markers/dispatch";

function outlineOf(context: FileContext): FileOutline {
  const { syntax, compiler, file } = context;
  const first = file.statements.find(
    (statement) => !syntax.is(statement, "ExpressionStatement") || !syntax.is(statement.expression, "StringLiteral"),
  );
  const lastImport = file.statements.findLast(
    (statement) =>
      syntax.is(statement, "ImportDeclaration", "ImportEqualsDeclaration") ||
      (syntax.is(statement, "ExportDeclaration") && statement.moduleSpecifier),
  );
  return {
    file: compiler.pathOf(file),
    module: context.module,
    text: file.text,
    runtime: context.ids.names.modules.runtimeNameFor(file),
    commonJs: compiler.isCommonJs(file),
    first: first && spanOf(first),
    lastImport: lastImport && spanOf(lastImport),
    slots: context.slots,
  };
}

function read(context: FileContext): Pick<FileFacts, "imports" | "code"> {
  const { syntax, compiler, file } = context;
  const found = scan(syntax, file);
  analyseUses(context, found);
  if (file.text.includes("@autowired")) {
    for (const node of found.functions) if (hasAutowiredTag(syntax, node)) autowire(context, node, node.name ?? node);
  }
  const plain = new Set<string>();
  for (const node of found.functions) noteUnwired(context, node, plain);
  context.hints = findingsOf(context, found);
  dropSpentImports(context, found);
  if (context.rewrites.length + context.loads.length && !compiler.isModule(file) && !compiler.isCommonJs(file)) {
    context.rewrites.length = context.loads.length = 0;
    const fault = "This file uses typewire but is no module, so the runtime cannot be imported into it.";
    context.report(codes.notAModule, file.statements[0], fault, "Add an import, or `export {}`.");
  }
  const { imports, kept } = importsOf(context, found);
  return { imports, code: codeOf(context, kept) };
}

/** Analyses one source file of the project. It never throws: code that is half written must not stop the compiler. */
export function summariseFile(program: ProgramContext, file: ts.SourceFile): FileSummary {
  const context = new FileContext(program, file);
  const { searches } = program.ids.projectAliases;
  let found: Pick<FileFacts, "imports" | "code"> = { imports: [] };
  try {
    found = read(context);
  } catch (error) {
    context.rewrites.length = context.loads.length = 0;
    const cause = error instanceof Error ? (error.stack ?? error.message) : String(error);
    context.report(
      codes.internal,
      file,
      "typewire failed on this file. Please report it, with these lines:",
      ...cause.split("\n", 6),
    );
  }
  const outline = outlineOf(context);
  const { injectables, requests, supplies, starts, importsUnknown, rewrites, problems, loads, unwired, wired } =
    context;
  const test = isTest(context.syntax, file, program.ids.names.modules.locate(file).path);
  return {
    outline,
    statements: file.statements.map(spanOf),
    facts: {
      file: outline.file,
      module: outline.module,
      test,
      ...found,
      importsUnknown,
      injectables,
      requests,
      supplies,
      starts,
      opensContainers: context.opensContainers,
      hints: context.hints,
    },
    rewrites,
    problems,
    loads,
    unwired,
    wired,
    bodiesRead: [...context.bodiesRead],
    volatile: program.ids.projectAliases.searches !== searches,
  };
}
