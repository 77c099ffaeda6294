// `require` of a TypeScript file.
import Module from "node:module";
import { isTypeScript } from "../../session/projects";
import { sourceFor } from "../../session/files/specifiers";
import { compile, formatOf } from "./compile";

type Compiling = NodeJS.Module & { _compile(code: string, file: string): unknown };
type Resolve = (request: string, parent: NodeJS.Module | undefined, ...rest: unknown[]) => string;

/** Node has no public hook for this before 22.15. These two are the ones that every loader has long relied on. */
const loader = Module as unknown as { _resolveFilename: Resolve; _extensions: NodeJS.RequireExtensions };

function compileModule(module: NodeJS.Module, file: string): unknown {
  if (formatOf(file) === "commonjs") return (module as Compiling)._compile(compile(file), file);
  // Its own imports would not pass through the hooks. Test runners know this code, and try `import` instead.
  const message = `${file} is an ES module, which this version of Node can load only with import().`;
  throw Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
}

export function hookRequire(): void {
  const { _resolveFilename: resolve } = loader;
  loader._resolveFilename = (request, parent, ...rest) => {
    const source = parent?.filename && isTypeScript(parent.filename) && sourceFor(request, parent.filename);
    return resolve.call(loader, source || request, parent, ...rest);
  };
  for (const extension of [".ts", ".tsx", ".cts", ".mts"]) loader._extensions[extension] = compileModule;
}
