// The files that a file starts in another thread or process.
import type ts from "typescript";
import { folderOf, resolvePath } from "../../model/source/paths";
import type { FileContext } from "../context";

/** The classes and functions of the platform, and of the usual pools, that are given a file to run. */
const STARTERS = new Set(["Worker", "SharedWorker", "Piscina", "Tinypool", "fork"]);

function isStarter({ syntax, compiler }: FileContext, callee: ts.Expression): boolean {
  if (!STARTERS.has(syntax.pathOf(callee)?.split(".").at(-1) ?? "")) return false;
  const symbol = compiler.symbolAt(callee);
  return !symbol || compiler.declarationsOf(symbol).every((node) => node.getSourceFile().isDeclarationFile);
}

/** The absolute paths, as they are written. One may name the emitted file and not the source. */
export function workersOf(context: FileContext): string[] {
  const { syntax, walk, file } = context;
  const written = file.statements.flatMap(
    (item) => /^(\..*)\?(?:shared)?worker\b/.exec(syntax.specifierOf(item)?.text ?? "")?.[1] ?? [],
  );
  for (const { node, place } of walk.uses.values()) {
    if (!syntax.is(node, "NewExpression", "CallExpression") || !isStarter(context, node.expression)) continue;
    const parts = new Set<ts.Node>(node.arguments);
    for (const part of parts) {
      syntax.walk(part, (inner) => {
        if (syntax.isString(inner) && /\.[cm]?[jt]sx?$/.test(inner.text)) written.push(inner.text);
        const variable = syntax.is(inner, "Identifier") ? place.scope.find(inner.text)?.node : undefined;
        if (syntax.is(variable, "VariableDeclaration") && variable.initializer) parts.add(variable.initializer);
        return !syntax.isFunction(inner);
      });
    }
  }
  const folder = folderOf(context.compiler.pathOf(file));
  return written.map((path) => resolvePath(folder, path.replace(/^\//, "")));
}
