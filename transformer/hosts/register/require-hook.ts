// `require` of a TypeScript file.
import Module from "node:module";
import path from "node:path";
import { isTypeScript } from "../../model/source/paths";
import { compile, formatOf } from "./formats";
import { importedFile, sourceInPlaceOf } from "./project";

type Compiling = NodeJS.Module & { _compile(code: string, file: string, format?: string): unknown };
type Resolve = (request: string, parent: NodeJS.Module | undefined, main?: boolean, options?: object) => string;

/** Node has no public hook for this before 22.15. These two are the ones that every loader has long relied on. */
const loader = Module as unknown as { _resolveFilename: Resolve; _extensions: NodeJS.RequireExtensions };

function compileModule(module: NodeJS.Module, file: string): unknown {
  const format = formatOf(file);
  if (format === "commonjs" || "registerHooks" in Module)
    return (module as Compiling)._compile(compile(file), file, format);
  // Its own imports would not pass through the hooks. Test runners know this code, and try `import` instead.
  const message = `${file} is an ES module, which this version of Node can load only with import().`;
  throw Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
}

export function hookRequire(): void {
  const { _resolveFilename: resolve } = loader;
  loader._resolveFilename = (request, parent, main, options) => {
    const importer = options && "paths" in options && options.paths ? undefined : parent?.filename;
    const source = importer && isTypeScript(importer) && importedFile(request, importer, "commonjs");
    const named = /^\.\.?\/.*\.[cm]?js$/.test(request) && importer && path.resolve(importer, "..", request);
    return resolve.call(loader, source || (named && sourceInPlaceOf(named)) || request, parent, main, options);
  };
  for (const extension of [".ts", ".tsx", ".cts", ".mts"]) loader._extensions[extension] = compileModule;
}
