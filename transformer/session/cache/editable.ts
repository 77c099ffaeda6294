// Which files can have the body of a function edited with no effect on any file's types, as far as wiring reads them.
import type ts from "typescript";
import { dependenciesOf } from "../../analysis/cache/dependencies";
import type { Compiler } from "../../compiler/compiler";
import { append } from "../../model/collections/maps";
import { reach } from "../../model/collections/traversal";
import type { FileFacts } from "../../model/facts";
import { shapesIn } from "../../model/facts/shape-walks";
import type { FileSummary } from "../../model/summary";
import type { Session } from "..";

/** `annotated` is any function that states its return type. */
export type Editable = "annotated" | "any";

/** Whether all that a file passes to typewire is written out: type arguments, and classes with literal options. */
function spellsOutWiring({ syntax }: Compiler, file: ts.SourceFile, { rewrites, facts, loads }: FileSummary): boolean {
  const isLiteral = (node: ts.Node): boolean =>
    syntax.is(node, "ObjectLiteralExpression")
      ? node.properties.every((item) => syntax.is(item, "PropertyAssignment") && isLiteral(item.initializer))
      : syntax.is(node, "StringLiteral", "NumericLiteral", "TrueKeyword", "FalseKeyword");
  const plain = new Set<number>();
  const typed = new Set<number>();
  syntax.walk(file, (node) => {
    if (syntax.is(node, "CallExpression") && node.arguments.every(isLiteral))
      (node.typeArguments ? typed : plain).add(node.end);
    if (syntax.is(node, "ObjectLiteralExpression") && isLiteral(node)) plain.add(node.end);
  });
  return (
    !facts.supplies.length &&
    !facts.opensContainers &&
    loads.every(({ call }) => plain.has(call.end)) &&
    rewrites.every((item) => {
      if (item.kind === "request") return typed.has(item.call.end);
      if (item.kind !== "declareAfter") return item.kind === "remove";
      return !item.options || (!item.options.preset && plain.has(item.options.own!.end));
    })
  );
}

/** Whether a file has syntax that can make a type of what a function returns. */
function computesTypes({ syntax }: Compiler, file: ts.SourceFile): boolean {
  let computes = false;
  const foreign = new Set<string>();
  syntax.walk(file, (node) => {
    if (syntax.is(node, "ImportDeclaration") && syntax.specifierOf(node)?.text !== "typewire")
      syntax.walk(node, (name) => void (syntax.is(name, "Identifier") && foreign.add(name.text)));
    if (syntax.is(node, "TypeQuery", "IndexedAccessType", "ConditionalType", "MappedType", "ImportType"))
      computes = true;
    // Another file's generic type may do so with its argument.
    if (syntax.is(node, "TypeReference") && node.typeArguments)
      computes ||= !syntax.is(node.typeName, "Identifier") || foreign.has(node.typeName.text);
    if (syntax.is(node, "ExpressionWithTypeArguments"))
      computes ||= node.typeArguments !== undefined || !syntax.is(node.expression, "Identifier");
    if (syntax.is(node, "Parameter")) computes ||= !node.type && node.initializer !== undefined;
    return !computes;
  });
  return computes;
}

/** Constraints and callers' arguments are checked by assignability, which may compare what any method returns. */
function comparesShapes({ injectables, requests }: FileFacts): boolean {
  const shapes = [...injectables.flatMap(({ needs }) => needs), ...requests].flatMap((need) => shapesIn(need?.shape));
  return (
    injectables.some(({ generic }) => generic) || shapes.some(({ kind }) => kind === "given" || kind === "members")
  );
}

export function editableFiles({ compiler, wiring, problems }: Session): Map<string, Editable> {
  const editable = new Map<string, Editable>();
  const { summaries, facts } = wiring;
  if (problems.some(({ severity }) => severity === "error")) return editable;
  const imports = new Map<string, string[]>();
  const computing: string[] = [];
  let anywhere = [...facts.files, ...facts.libraries].some(comparesShapes);
  const bodiesRead = new Set(summaries.flatMap((summary) => summary.bodiesRead));
  for (const summary of summaries) {
    const { file: path, starts, workers, computedImports } = summary.facts;
    const file = compiler.fileAt(path)!;
    const { imports: imported, global } = dependenciesOf(compiler, file);
    for (const target of imported) if (target) append(imports, path, target);
    const spelled = spellsOutWiring(compiler, file, summary);
    if (!spelled || computesTypes(compiler, file)) computing.push(path);
    const isTyped = /\.[cm]?tsx?$/.test(path);
    anywhere ||= summary.volatile || !isTyped || (global && compiler.isModule(file));
    if (spelled && isTyped && !global && !bodiesRead.has(path) && !(starts || workers || computedImports))
      editable.set(path, "any");
  }
  // A declaration file of the project may compute with its sources too.
  anywhere ||= compiler.files().some((path) => {
    if (path.includes("/node_modules/") || !path.startsWith(`${compiler.directory}/`) || !/\.d\.[cm]?ts$/.test(path))
      return false;
    return dependenciesOf(compiler, compiler.fileAt(path)!).imports.length > 0;
  });
  for (const path of anywhere ? editable.keys() : reach(computing, (file) => imports.get(file) ?? []))
    if (editable.has(path)) editable.set(path, "annotated");
  return editable;
}
