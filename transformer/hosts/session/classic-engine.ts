// A living program of TypeScript 4.9 to 6.
import type ts from "typescript";
import { classicCompiler } from "../../compiler/classic";
import type { TypeScript } from "../../compiler/classic";
import type { Compiler } from "../../compiler/compiler";
import { applyToTree } from "../../emit/apply-tree";
import { readClassicConfig } from "./classic-config";
import type { ClassicConfig } from "./classic-config";
import { LOADER_OPTIONS } from "./engine";
import type { EditsFor, Engine, Toolchain, Transpiled } from "./engine";
import type { Stamps } from "./stamps";

class ClassicEngine implements Engine {
  readonly #parsed = new Map<string, ts.SourceFile>();
  #program: ts.Program | undefined;

  constructor(
    private readonly api: TypeScript,
    private readonly stamps: Stamps,
  ) {}

  #host(options: ts.CompilerOptions): ts.CompilerHost {
    const { api, stamps } = this;
    const host = api.createCompilerHost(options);
    const { getSourceFile, readFile, fileExists, directoryExists } = host;
    // As tsc does. TypeScript before 5.3 has no such mode.
    host.jsDocParsingMode = api.JSDocParsingMode?.ParseForTypeErrors;
    host.readFile = (path) => (stamps.note(path), readFile(path));
    host.fileExists = (path) => (stamps.note(path), fileExists(path));
    host.directoryExists = (path) => (stamps.note(path), directoryExists!(path));
    host.getSourceFile = (path, how, ...rest) => {
      const known = this.#parsed.get(path);
      if (known && known.impliedNodeFormat === (how as ts.CreateSourceFileOptions).impliedNodeFormat) return known;
      const file = getSourceFile(path, how, ...rest);
      if (file) this.#parsed.set(path, file);
      return file;
    };
    return host;
  }

  load({ parsed }: ClassicConfig, changed: ReadonlySet<string>, reshaped: boolean): Compiler {
    const { api } = this;
    const options = { ...parsed.options, ...LOADER_OPTIONS };
    // Options decide how a file is parsed and bound.
    if (JSON.stringify(options) !== JSON.stringify(this.#program?.getCompilerOptions())) this.#parsed.clear();
    for (const path of changed) this.#parsed.delete(path);
    const host = this.#host(options);
    this.#program = api.createProgram({
      rootNames: parsed.fileNames,
      projectReferences: parsed.projectReferences,
      options,
      host,
      // An old program lends its resolutions, which hold only while no file comes or goes.
      oldProgram: reshaped ? undefined : this.#program,
    });
    return classicCompiler(api, this.#program, host);
  }

  files(): readonly string[] {
    const program = this.#program!;
    return program
      .getSourceFiles()
      .filter((file) => !program.isSourceFileDefaultLibrary(file))
      .map((file) => file.fileName);
  }

  textOf(file: string): string | undefined {
    return this.#program!.getSourceFile(file)?.text;
  }

  transpile(path: string, editsFor: EditsFor): Transpiled {
    const program = this.#program!;
    const result = { code: "", map: "" };
    const keep: ts.WriteFileCallback = (name, text) => void (result[name.endsWith(".map") ? "map" : "code"] = text);
    const edit: ts.TransformerFactory<ts.SourceFile> = (context) => (file) =>
      applyToTree(this.api, context, file, editsFor(path));
    program.emit(program.getSourceFile(path), keep, undefined, false, { before: [edit] });
    return result;
  }

  close(): void {
    this.#parsed.clear();
  }
}

export function classicToolchain(api: TypeScript): Toolchain {
  return {
    version: api.version,
    readConfig: (path) => readClassicConfig(api, path),
    open: (stamps) => new ClassicEngine(api, stamps),
    transpileAlone(file, text, config, format) {
      const compilerOptions = {
        ...(config as ClassicConfig).parsed.options,
        ...LOADER_OPTIONS,
        module: format === "module" ? api.ModuleKind.ESNext : api.ModuleKind.CommonJS,
        esModuleInterop: true,
        moduleResolution: undefined,
      };
      // The compiler would take the module format from a name that ends in .cts or .mts.
      const fileName = file.replace(/\.[cm]([jt]s)$/, ".$1");
      const { outputText, sourceMapText } = api.transpileModule(text, { fileName, compilerOptions });
      return { code: outputText, map: sourceMapText! };
    },
    close() {},
  };
}
