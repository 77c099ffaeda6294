// A TypeScript file as Node can run it.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { ModuleFormat } from "../../session/engine";
import { Projects } from "../../session/projects";
import { withInlineMap } from "../../session/source-maps";

const projects = new Projects({
  tsconfig: process.env.TYPEWIRE_TSCONFIG || undefined,
  target: { importsSources: true },
});
const packageFormats = new Map<string, ModuleFormat>();

function formatIn(folder: string): ModuleFormat {
  if (!packageFormats.has(folder)) {
    const manifest = path.join(folder, "package.json");
    const parent = path.dirname(folder);
    if (existsSync(manifest)) {
      const { type } = JSON.parse(readFileSync(manifest, "utf8").replace(/^\uFEFF/, "")) as { type?: string };
      packageFormats.set(folder, type === "module" ? "module" : "commonjs");
    } else {
      packageFormats.set(folder, parent === folder ? "commonjs" : formatIn(parent));
    }
  }
  return packageFormats.get(folder)!;
}

/** By Node's rule: the extension, else `type` in the nearest package.json. */
export function formatOf(file: string): ModuleFormat {
  if (file.endsWith(".mts")) return "module";
  return file.endsWith(".cts") ? "commonjs" : formatIn(path.dirname(file));
}

/** JavaScript in the file's own format, with its source map. A wiring error is thrown. */
export function compile(file: string): string {
  const text = readFileSync(file, "utf8");
  const format = formatOf(file);
  const served = projects.serveChecked(file, text);
  const { code, map } = served
    ? served.session.transpile(served.path, format)
    : projects.transpileAlone(file, text, format);
  return withInlineMap(code, { ...JSON.parse(map), sources: [pathToFileURL(file).href] });
}
