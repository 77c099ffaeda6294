// CommonJS that an `import` hook hands to Node gets a `require` with no `cache` and no `extensions`, and so does all
// that it requires. So an import gets an ES module in its place, which has the real `require` load the file.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parse } from "cjs-module-lexer";
import { isTypeScript } from "../../model/source/paths";
import { compile, formatOf } from "./formats";
import { importedFile } from "./project";

export interface FacadeUse {
  /** The file is the program's entry, so `require.main` is its module. */
  readonly main: boolean;
  /** The importer takes the file for an ES module, whose default export is not the whole of its exports. */
  readonly asModule: boolean;
}

/** The names that Node would find, also behind an `export *` of a TypeScript file. */
function exportedNames(start: string): Set<string> {
  const names = new Set<string>();
  const files = new Set([start]);
  for (const file of files) {
    try {
      const typed = isTypeScript(file);
      const code = typed ? compile(file) : readFileSync(file, "utf8");
      // The lexer knows `export *` only as a call of a plain name, and under `importHelpers` it is a method.
      const { exports, reexports } = parse(code.replace(/^tslib_\d+\.(?=__exportStar\()/gm, ""));
      for (const name of exports) names.add(name);
      for (const specifier of reexports) {
        const own = typed ? importedFile(specifier, file, formatOf(file)) : undefined;
        files.add(own ?? createRequire(file).resolve(specifier));
      }
    } catch (error) {
      // Node would complain of a missing name before the file had the chance to report its own fault.
      if (isTypeScript(file)) throw error;
    }
  }
  names.delete("default");
  return names;
}

export function facadeOf(file: string, { main, asModule }: FacadeUse): string {
  const names = main ? [] : [...exportedNames(file)];
  return [
    `import Module from "node:module";`,
    `const all = Module._load(${JSON.stringify(file)}, undefined, ${main});`,
    `const read = (name) => { try { return all[name]; } catch {} };`,
    `export default ${asModule ? "all?.__esModule ? all.default : all" : "all"};`,
    ...names.map(
      (name, at) => `const $${at} = read(${JSON.stringify(name)}); export { $${at} as ${JSON.stringify(name)} };`,
    ),
  ].join("\n");
}
