// Makes the summary of one source file.
import type ts from "typescript";
import type { FileOutline } from "../model/changes/rewrites";
import type { FileFacts } from "../model/facts";
import type { MarkerAction } from "../model/flow";
import { codes } from "../model/problems";
import type { FileSummary } from "../model/summary";
import { FileContext, spanOf } from "./context";
import type { ProgramContext } from "./context";
import { OwnCode } from "./declarations/own-code";
import { findingsOf } from "./findings";
import { summariseFlow } from "./flow";
import type { FlowInput, Mark } from "./flow/input";
import { bodyId } from "./flow/position";
import { analyseUses } from "./markers/dispatch";
import { hasAutowiredTag } from "./markers/doc-tag";
import { dropSpentImports, importedBy, importsOf } from "./modules/imports";
import { isTest } from "./modules/tests";
import { workersOf } from "./modules/workers";
import { autowire, noteUnwired } from "./requests/autowiring";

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

function marksOf(context: FileContext): Map<ts.Node, Mark> {
  const marks = new Map<ts.Node, { actions: MarkerAction[]; unwraps?: boolean }>();
  const add = (kind: MarkerAction["kind"], nodes: readonly ts.Node[]): void =>
    nodes.forEach((node, index) => {
      if (!marks.get(node)?.actions.push({ kind, index })) marks.set(node, { actions: [{ kind, index }] });
    });
  add("request", context.requestNodes);
  add(
    "declare",
    context.declarations.map(({ node }) => node),
  );
  add("load", context.loadNodes);
  for (const node of context.autowirers) marks.set(node, { actions: [], unwraps: true });
  return marks;
}

function flowInputOf(context: FileContext, imports: FlowInput["imports"]): FlowInput {
  const { syntax, compiler, file, walk, declarations } = context;
  const marks = marksOf(context);
  return {
    ...{ syntax, file, walk, imports, declarations },
    commonJs: compiler.isCommonJs(file),
    markOf: (node) => marks.get(node),
    fileOf: (specifier) => importedBy(context, specifier),
    idOf: (node) => bodyId(context, node),
    locate: (node) => context.locate(node),
  };
}

/** Adds to each injectable what only the call graph shows: the code that its `init` runs, and its later requests. */
function followOwnCode(context: FileContext, facts: FileFacts): void {
  const { injectables, requests, declarations, walk } = context;
  if (!injectables.length || !requests.some(({ body }) => body !== undefined)) return;
  const own = new OwnCode(
    facts,
    [...walk.bodies.keys()].map((node) => node.getStart()),
  );
  injectables.forEach((fact, index) => {
    declarations[index].later.unshift(...own.requestsOf(index));
    if (fact.form !== "value")
      injectables[index] = { ...fact, bodies: [...new Set([...fact.bodies, ...own.initOf(index)])] };
  });
}

function readMarkers(context: FileContext): void {
  const { syntax, compiler, file, walk } = context;
  analyseUses(context);
  if (file.text.includes("@autowired")) {
    for (const node of walk.functions) if (hasAutowiredTag(syntax, node)) autowire(context, node, node.name ?? node);
  }
  const plain = new Set<string>();
  for (const node of walk.functions) noteUnwired(context, node, plain);
  dropSpentImports(context);
  if (context.rewrites.length + context.loads.length && !compiler.isModule(file) && !compiler.isCommonJs(file)) {
    context.rewrites.length = context.loads.length = context.loadNodes.length = 0;
    const fault = "This file uses typewire but is no module, so the runtime cannot be imported into it.";
    context.report(codes.notAModule, file.statements[0], fault, "Add an import, or `export {}`.");
  }
}

function basicFacts(context: FileContext): FileFacts {
  const { syntax, compiler, file, module, injectables, requests, supplies, starts, opensContainers } = context;
  const test = isTest(syntax, file, context.ids.names.modules.locate(file).path);
  const path = compiler.pathOf(file);
  return { file: path, module, test, imports: [], injectables, requests, supplies, loads: [], starts, opensContainers };
}

function factsOf(context: FileContext): FileFacts {
  readMarkers(context);
  const { imports, kept, computedImports } = importsOf(context);
  const workers = workersOf(context);
  const lists = context.rewrites.flatMap((rewrite) => (rewrite.kind === "listInjectables" ? [rewrite.id ?? null] : []));
  const facts: FileFacts = {
    ...basicFacts(context),
    imports,
    computedImports: computedImports.length ? computedImports : undefined,
    workers: workers.length ? workers : undefined,
    lists: lists.length ? lists : undefined,
    hints: findingsOf(context),
    flow: summariseFlow(flowInputOf(context, kept)),
  };
  followOwnCode(context, facts);
  return facts;
}

/** It never throws: code that is half written must not stop the compiler. */
export function summariseFile(program: ProgramContext, file: ts.SourceFile): FileSummary {
  const context = new FileContext(program, file);
  const { searches } = program.ids.projectAliases;
  let facts: FileFacts;
  try {
    facts = factsOf(context);
  } catch (error) {
    context.rewrites.length = context.loads.length = 0;
    facts = basicFacts(context);
    const cause = error instanceof Error ? (error.stack ?? error.message) : String(error);
    context.report(
      codes.internal,
      file,
      "typewire failed on this file. Please report it, with these lines:",
      ...cause.split("\n", 6),
    );
  }
  const { rewrites, problems, loads, unwired, wired } = context;
  return {
    outline: outlineOf(context),
    statements: file.statements.map(spanOf),
    ...{ facts, rewrites, problems, loads, unwired, wired },
    bodiesRead: [...context.bodiesRead],
    volatile: program.ids.projectAliases.searches !== searches,
  };
}
