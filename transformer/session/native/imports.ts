// TypeScript 7 does not say where it has looked for a file in vain. To notice that the file has come, the imports
// that found nothing are resolved again.
import type ts from "typescript";
import type { Api, NativeProgram } from "../../compiler/native/api";
import { folderOf, isRelative, resolvePath } from "../../model/source/paths";

type Import = readonly [name: string, folder: string, mode: number];

export class UnresolvedImports {
  readonly #imports = new Map<string, { readonly asked: Import; found: string | undefined }>();

  constructor(private readonly api: Api) {}

  #resolve(program: NativeProgram, asked: Import): string | undefined {
    const resolver = this.api.createModuleResolver(program.getCompilerOptions());
    try {
      return resolver.resolveModuleName(...asked).resolvedModule?.resolvedFileName;
    } finally {
      resolver.dispose();
    }
  }

  note(program: NativeProgram, specifier: ts.StringLiteralLike): void {
    const { fileName } = specifier.getSourceFile();
    // Where a package is installed does not depend on which of its importers asks.
    const key = specifier.text.startsWith(".") ? `${folderOf(fileName)}/${specifier.text}` : specifier.text;
    if (this.#imports.has(key)) return;
    const asked: Import = [specifier.text, folderOf(fileName), program.getModeForUsageLocation(fileName, specifier)];
    // A package with no types has a file and is no module all the same.
    this.#imports.set(key, { asked, found: this.#resolve(program, asked) });
  }

  /** The files whose coming or changing is likely to resolve one of them. */
  candidates(): string[] {
    return [...this.#imports.values()].flatMap(({ asked: [name, from] }) => {
      const stem = resolvePath(from, name).replace(/\.[cm]?jsx?$/, "");
      const extensions = [".ts", ".tsx", ".d.ts", ".mts", ".cts", ".js", "/index.ts", "/index.d.ts"];
      if (isRelative(name)) return extensions.map((extension) => stem + extension);
      const found: string[] = [];
      for (let folder = from; folder; folder = folderOf(folder)) {
        const home = `${folder}/node_modules/${/^(@[^/]*\/)?[^/]*/.exec(name)![0]}`;
        found.push(`${home}/package.json`, `${home}/`, `${home}/dist/`);
      }
      return found;
    });
  }

  /** Whether one of them names another file than at the last call. */
  haveChanged(program: NativeProgram): boolean {
    let changed = false;
    for (const item of this.#imports.values()) {
      const found = this.#resolve(program, item.asked);
      changed ||= found !== item.found;
      item.found = found;
    }
    return changed;
  }
}
