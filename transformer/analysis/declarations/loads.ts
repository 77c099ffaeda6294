// `loadInjectionContainer`. The call is read with its file; what it loads is known once every file has been analysed.
import type ts from "typescript";
import type { FileSummary, LoadCall } from "../../model/summary";
import type { LoadFact } from "../../model/facts";
import { folderOf, isTestPath, mayBeTestPath, relativePath, resolvePath } from "../../model/source/paths";
import { codes } from "../../model/problems";
import type { Problem } from "../../model/problems";
import type { Rewrite } from "../../model/changes/rewrites";
import { spanOf } from "../context";
import type { FileContext } from "../context";
import { constantOf, isUnknown, readOptions } from "../markers/options";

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
  const { guard, place } = context.walk.uses.get(call)!;
  // A `try` is no condition, and neither is a `throw` above it: the code that goes on has been through the load.
  const branched = guard === "branch" || guard === "return";
  context.erased.push(call.expression);
  context.loadNodes.push(call);
  context.loads.push({
    at: context.locate(call),
    call: context.callSpan(call),
    statement: spanOf(statement),
    path: resolvePath(folderOf(context.compiler.pathOf(context.file)), path),
    options: options && spanOf(options),
    defaultNamespace: isUnknown(given, "defaultNamespace")
      ? null
      : (given.known.defaultNamespace as string | undefined),
    conditional: branched || !context.syntax.is(place.body.node, "SourceFile"),
    branched,
    onlyNeeded: given.known.only === "needed",
  });
}

export interface Discovery {
  readonly fact: LoadFact;
  readonly rewrite: Rewrite;
  readonly problem?: Problem;
}

/** The files in the folder at a path, or if it holds none, the file that the path names. */
function filesAt(path: string, files: readonly FileSummary[], caseSensitive: boolean): readonly FileSummary[] {
  const fold = (text: string): string => (caseSensitive ? text : text.toLowerCase());
  const stem = (text: string): string => fold(text).replace(/\.[cm]?[jt]sx?$/, "");
  const folder = `${fold(path)}/`;
  const inside = files.filter(({ facts }) => fold(facts.file).startsWith(folder));
  return inside.length ? inside : files.filter(({ facts }) => stem(facts.file) === stem(path));
}

/**
 * Only the path below the load's own counts, so a load that names a test or a folder of tests gets it. What only its code
 * shows to be a test is taken by a load that is among the tests itself, since those may share their fakes that way.
 */
function isSkipped({ file, test }: FileSummary["facts"], searched: string, amongTests: boolean): boolean {
  const below = file.slice(searched.length);
  return below.includes("/") && (isTestPath(below) || (test && !amongTests && mayBeTestPath(below)));
}

/** `files` are all the project's files, sorted by path. */
export function discover(
  load: LoadCall,
  files: readonly FileSummary[],
  directory: string,
  caseSensitive: boolean,
): Discovery {
  const found = filesAt(load.path, files, caseSensitive);
  const amongTests = mayBeTestPath(relativePath(directory, load.at.file, caseSensitive));
  const sources = found.filter(({ facts }) => !isSkipped(facts, load.path, amongTests));
  const declares = ({ facts }: FileSummary): boolean => facts.injectables.some((item) => item.placement !== "function");
  const modules = sources.filter(declares).map(({ facts: { file, module } }) => ({ file, module }));
  const passedOver = sources.filter((item) => !declares(item)).map(({ facts }) => facts.file);
  const { at, call, statement, options, defaultNamespace, conditional, branched, onlyNeeded } = load;
  const message =
    `No source file of the project is under ${relativePath(directory, load.path, caseSensitive) || "."}.\n` +
    "  The path is relative to the calling file, and its files must be included by tsconfig.json.";
  return {
    fact: {
      at,
      files: modules.map(({ file }) => file),
      defaultNamespace,
      conditional,
      branched,
      onlyNeeded,
      passedOver,
    },
    rewrite: { kind: "load", call, statement, modules, options },
    problem: found.length ? undefined : { code: codes.pathEmpty, severity: "error", message, at },
  };
}
