// A living program of TypeScript 4.9 to 6.
import type ts from "typescript";
import { classicCompiler } from "../../compiler/classic";
import type { TypeScript } from "../../compiler/classic";
import type { Compiler } from "../../compiler/compiler";
import { applyToTree } from "../../emit/apply-tree";
import { ClassicBuilder } from "./builder";
import { readClassicConfig, toReport } from "./config";
import type { ClassicConfig } from "./config";
import { formatless, optionsFor } from "../engine";
import type {
  BuildResult,
  BuildSteps,
  EditsFor,
  Engine,
  Purpose,
  Report,
  StandIns,
  Toolchain,
  Transpiled,
} from "../engine";
import type { Stamps } from "../files/stamps";

class ClassicEngine implements Engine {
  readonly #parsed = new Map<string, ts.SourceFile>();
  readonly #builder: ClassicBuilder;
  #loaded: { program: ts.Program; config: ClassicConfig } | undefined;

  constructor(
    private readonly api: TypeScript,
    private readonly stamps: Stamps,
    private readonly purpose: Purpose,
  ) {
    this.#builder = new ClassicBuilder(api);
  }

  #host(options: ts.CompilerOptions, standIns: StandIns): ts.CompilerHost {
    const { api, stamps } = this;
    const host = api.createCompilerHost(options);
    const { getSourceFile, readFile, fileExists, directoryExists } = host;
    // As tsc does. TypeScript before 5.3 has no such mode.
    host.jsDocParsingMode = api.JSDocParsingMode?.ParseForTypeErrors;
    host.readFile = (path) => standIns.get(path) ?? (stamps.note(path), readFile(path));
    host.fileExists = (path) => standIns.has(path) || (stamps.note(path), fileExists(path));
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

  load(config: ClassicConfig, changed: ReadonlySet<string>, reshaped: boolean, standIns: StandIns): Compiler {
    const { api } = this;
    const { parsed } = config;
    const previous = this.#loaded?.program;
    const options = optionsFor(this.purpose, parsed.options);
    // It is not enumerable, and it lets an error in the options point into the tsconfig file.
    Object.defineProperty(options, "configFile", { value: parsed.options.configFile });
    // Options decide how a file is parsed and bound, and a package.json decides what is a module.
    const retuned = JSON.stringify(options) !== JSON.stringify(previous?.getCompilerOptions());
    if (retuned || [...changed].some((path) => path.endsWith("/package.json"))) this.#parsed.clear();
    for (const path of changed) this.#parsed.delete(path);
    const host = this.#host(options, standIns);
    const program = api.createProgram({
      rootNames: [...parsed.fileNames, ...standIns.keys()],
      projectReferences: parsed.projectReferences,
      options,
      host,
      // An old program lends its resolutions, which hold only while no file comes or goes.
      oldProgram: reshaped ? undefined : previous,
    });
    this.#loaded = { program, config };
    return classicCompiler(api, program, host);
  }

  syntaxErrors(path: string): readonly Report[] {
    const { program } = this.#loaded!;
    return program.getSyntacticDiagnostics(program.getSourceFile(path)).map((item) => toReport(this.api, item));
  }

  transpile(path: string, editsFor: EditsFor): Transpiled {
    const { program } = this.#loaded!;
    const result = { code: "", map: "" };
    const keep: ts.WriteFileCallback = (name, text) => void (result[name.endsWith(".map") ? "map" : "code"] = text);
    const edit: ts.TransformerFactory<ts.SourceFile> = (context) => (file) =>
      applyToTree(this.api, context, file, editsFor(path));
    program.emit(program.getSourceFile(path), keep, undefined, false, { before: [edit] });
    return result;
  }

  build(steps: BuildSteps): BuildResult {
    const { program, config } = this.#loaded!;
    return this.#builder.build(program, config.parsed, steps);
  }

  close(): void {
    this.#parsed.clear();
  }
}

export function classicToolchain(api: TypeScript): Toolchain {
  return {
    version: api.version,
    readConfig: (path, overrides) => readClassicConfig(api, path, overrides),
    parseArguments(args) {
      const { options, fileNames, errors } = api.parseCommandLine(args);
      return { options, operands: fileNames, errors: errors.map((item) => toReport(api, item)) };
    },
    open: (stamps, purpose) => new ClassicEngine(api, stamps, purpose),
    transpileAlone(file, text, config, format) {
      const compilerOptions = {
        ...optionsFor("load", (config as ClassicConfig).parsed.options),
        module: format === "module" ? api.ModuleKind.ESNext : api.ModuleKind.CommonJS,
        esModuleInterop: true,
        moduleResolution: undefined,
      };
      const how = { fileName: formatless(file), compilerOptions, reportDiagnostics: true };
      const { outputText, sourceMapText, diagnostics = [] } = api.transpileModule(text, how);
      const syntaxErrors = diagnostics.filter((item) => item.file).map((item) => toReport(api, item));
      return { code: outputText, map: sourceMapText!, syntaxErrors };
    },
    close() {},
  };
}
