// `loadInjectionContainer`. The call is read with its file; what it loads is known once every file has been analysed.
import type ts from "typescript";
import type { FileAnalysis, LoadCall } from "../model/analysis";
import type { LoadFact } from "../model/facts";
import { folderOf, isTestPath, leavesFolder, relativePath, resolvePath } from "../model/paths";
import { codes } from "../model/problems";
import type { Problem } from "../model/problems";
import type { Rewrite } from "../model/rewrites";
import { spanOf } from "./context";
import type { FileContext } from "./context";
import { constantOf, isUnknown, readOptions } from "./options";
import { positionOf } from "./position";

export function analyseLoad(context: FileContext, call: ts.CallExpression): void {
  const [written, options] = call.arguments;
  const constant = written ? constantOf(context, written) : { value: undefined };
  const path = constant && (constant.value ?? ".");
  if (typeof path !== "string") {
    const fault = "The search path is not a string literal, and the compiler must know it to write the imports.";
    return context.report(
      codes.pathNotLiteral,
      written,
      fault,
      `Write it relative to this file, as in loadInjectionContainer("./services").`,
    );
  }
  let statement: ts.Node = call;
  while (statement.parent !== context.file) statement = statement.parent;
  const given = readOptions(context, options);
  const { body, always } = positionOf(context, call);
  context.erased.push(call.expression);
  context.loads.push({
    at: context.locate(call),
    call: context.callSpan(call),
    statement: spanOf(statement),
    path: resolvePath(folderOf(context.compiler.pathOf(context.file)), path),
    options: options && spanOf(options),
    defaultNamespace: isUnknown(given, "defaultNamespace")
      ? null
      : (given.known.defaultNamespace as string | undefined),
    conditional: body !== undefined || !always,
  });
}

export interface Discovery {
  readonly fact: LoadFact;
  readonly rewrite: Rewrite;
  readonly problem?: Problem;
}

/** The path of a file below the search path, `""` if it is the file that the path names, or nothing if it is outside. */
function below(search: string, file: string, caseSensitive: boolean): string | undefined {
  const stem = (path: string): string => path.replace(/\.[cm]?[jt]sx?$/, "");
  const relative = relativePath(search, file, caseSensitive);
  if (!leavesFolder(relative)) return relative;
  return relativePath(stem(search), stem(file), caseSensitive) === "" ? "" : undefined;
}

/** `files` are all the project's files, sorted by path. */
export function discover(
  load: LoadCall,
  files: readonly FileAnalysis[],
  directory: string,
  caseSensitive: boolean,
): Discovery {
  let empty = true;
  const modules = files
    .filter(({ facts }) => {
      const relative = below(load.path, facts.file, caseSensitive);
      if (relative === undefined) return false;
      empty = false;
      return !isTestPath(relative) && facts.injectables.some((item) => item.placement !== "function");
    })
    .map(({ facts: { file, module } }) => ({ file, module }));
  const { at, call, statement, options, defaultNamespace, conditional } = load;
  const message =
    `No source file of the project is under ${relativePath(directory, load.path, caseSensitive) || "."}.\n` +
    "  The path is relative to the calling file, and its files must be included by tsconfig.json.";
  return {
    fact: { at, files: modules.map(({ file }) => file), defaultNamespace, conditional },
    rewrite: { kind: "load", call, statement, modules, options },
    problem: empty ? { code: codes.pathEmpty, severity: "error", message, at } : undefined,
  };
}
