// In a Next app, a server's module that imports a "use client" file gets a reference to it, and does not evaluate it.
import type { Compiler } from "../../compiler/compiler";

const CONFIGS = ["ts", "mts", "js", "mjs", "cjs"].map((extension) => `next.config.${extension}`);

function isClientFile(compiler: Compiler, path: string): boolean {
  const { syntax } = compiler;
  for (const statement of compiler.fileAt(path)?.statements ?? []) {
    if (!syntax.is(statement, "ExpressionStatement") || !syntax.isString(statement.expression)) return false;
    if (statement.expression.text === "use client") return true;
  }
  return false;
}

/** Whether an import may leave the imported file to another program, with loads of its own. */
export function crossesToClient(compiler: Compiler, importer: string, imported: string): boolean {
  if (imported.includes("/node_modules/") || !isClientFile(compiler, imported) || isClientFile(compiler, importer))
    return false;
  return CONFIGS.some((name) => compiler.fileExists(`${compiler.directory}/${name}`));
}
