// A living program of TypeScript 7. It takes no transformers, so a second program, of the edited texts, emits the
// JavaScript. Errors and declarations come from the original.
import { realpathSync } from "node:fs";
import type { Disk } from "../../compiler/classic";
import type { Compiler } from "../../compiler/compiler";
import { nativeCompiler } from "../../compiler/native";
import type { NativeProject } from "../../compiler/native";
import type { Api, EmitOutput, Native, NativeDiagnostic, NativeProgram, Snapshot } from "../../compiler/native/api";
import { applyToText } from "../../emit/apply-text";
import type { EditedText } from "../../emit/apply-text";
import { folderOf, withSlashes } from "../../model/source/paths";
import { kindOf, readText } from "../files/disk";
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
import { readNativeConfig, toReport, wiredOutputs } from "./config";
import type { NativeConfig } from "./config";
import { UnresolvedImports } from "./imports";
import { KeptChecks, KeptOutputs } from "./kept";
import { outputToOriginal } from "../source-maps";
import type { Stamps } from "../files/stamps";

interface Version {
  readonly snapshot: Snapshot;
  readonly program: NativeProgram;
}

interface Loaded extends Version {
  readonly config: NativeConfig;
  readonly sources: readonly string[];
  /** Its other files, without the default libraries. */
  readonly others: readonly string[];
  /** Those that analysis has asked for. */
  readonly variants: Version[];
  edited?: Version & { readonly texts: ReadonlyMap<string, EditedText> };
}

function nothingKept(): { checks: KeptChecks; javaScript: KeptOutputs; declarations: KeptOutputs } {
  return { checks: new KeptChecks(), javaScript: new KeptOutputs(), declarations: new KeptOutputs() };
}

class NativeEngine implements Engine {
  readonly #unresolved: UnresolvedImports;
  #loaded: Loaded | undefined;
  #kept = nothingKept();

  constructor(
    private readonly native: Native,
    private readonly api: Api,
    private readonly stamps: Stamps,
    private readonly purpose: Purpose,
  ) {
    this.#unresolved = new UnresolvedImports(api);
  }

  #create({ parsed }: NativeConfig, standIns: StandIns): Version {
    // Left to itself, the API reads a referenced project's sources as an editor does, and not its declarations as tsc does.
    const compilerOptions = {
      ...optionsFor(this.purpose, parsed.options),
      disableSourceOfProjectReferenceRedirect: true,
    };
    const options = { projectReferences: parsed.projectReferences };
    const snapshot = this.api.createSnapshot({
      fileSystem: standIns.size ? this.native.createFileSystemLayer([...standIns]) : undefined,
      createPrograms: [{ rootFiles: [...parsed.fileNames, ...standIns.keys()], compilerOptions, options }],
    });
    return { snapshot, program: snapshot.operation.createdPrograms![0] };
  }

  #disk(): Disk {
    const { stamps, api } = this;
    return {
      readFile: (path) => (stamps.note(path), readText(path)),
      fileExists: (path) => (stamps.note(path), kindOf(path) === "file"),
      realpath: (path) => withSlashes(realpathSync(path)),
      useCaseSensitiveFileNames: () => api.getCanonicalFileName("A") === "A",
    };
  }

  /** `variants` gains the further programs that analysis asks for. */
  #project(version: Version, config: NativeConfig, variants: Version[]): NativeProject {
    const { native, api } = this;
    const { program } = version;
    const kept = (variant: Version): Version => (variants.push(variant), variant);
    return {
      native,
      api,
      program,
      directory: folderOf(config.path),
      disk: this.#disk(),
      wiredOutputs: wiredOutputs(native, api, config),
      variant: (texts) => kept(next(version, { fileSystem: native.createFileSystemLayer(texts) })).program,
      projectAt: (tsconfig) => {
        const other = readNativeConfig(native, api, tsconfig);
        return this.#project(kept(this.#create(other, new Map())), other, variants);
      },
      unresolved: (specifier) => this.#unresolved.note(program, specifier),
    };
  }

  load(config: NativeConfig, changed: ReadonlySet<string>, reshaped: boolean, standIns: StandIns): Compiler {
    if ([...changed].some((path) => standIns.has(path))) reshaped = true;
    const { stamps } = this;
    const previous = this.#loaded;
    const started = Date.now();
    const { snapshot, program } =
      previous && !reshaped
        ? next(previous, { fileNotifications: { changed: [...changed] } })
        : this.#create(config, standIns);
    const variants: Version[] = [];
    const compiler = nativeCompiler(this.#project({ snapshot, program }, config, variants));
    if (reshaped) this.#kept = nothingKept();
    // Only now, so that the files which have not changed keep their syntax trees.
    this.close();
    const sources = new Set(compiler.sourceFiles().map((file) => file.fileName));
    const others = compiler.files().filter((file) => !sources.has(file));
    this.#loaded = { snapshot, program, config, variants, sources: [...sources], others };
    for (const file of compiler.files()) stamps.note(file, started);
    return compiler;
  }

  outdated(): boolean {
    return this.#unresolved.haveChanged(this.#loaded!.program);
  }

  lookedFor(): string[] {
    return this.#unresolved.candidates();
  }

  #textOf(file: string): string {
    return this.#loaded!.program.getSourceFile(file)!.text;
  }

  #edited(editsFor: EditsFor): NonNullable<Loaded["edited"]> {
    const loaded = this.#loaded!;
    if (!loaded.edited) {
      const files = loaded.sources.filter((file) => editsFor(file).length);
      const texts = new Map(files.map((file) => [file, applyToText(this.#textOf(file), editsFor(file))]));
      const fileSystem = this.native.createFileSystemLayer([...texts].map(([file, { text }]) => [file, text]));
      loaded.edited = { ...next(loaded, { fileSystem }), texts };
    }
    return loaded.edited;
  }

  /** The JavaScript and its maps. */
  #emit(editsFor: EditsFor, emit: (program: NativeProgram) => EmitOutput): EmitOutput {
    const { program, texts } = this.#edited(editsFor);
    const output = emit(program);
    const restored = [...output.outputFiles].map(([path, file]) => {
      const edited = texts.get(file.sourceFileName!);
      const text = edited ? outputToOriginal(path, file.text, edited, this.#textOf(file.sourceFileName!)) : file.text;
      return [path, { ...file, text }] as const;
    });
    return { ...output, outputFiles: new Map(restored) };
  }

  /** One file's JavaScript does not depend on another's edits, so only the files to be emitted are edited. */
  #javaScript(files: readonly string[], editsFor: EditsFor): EmitOutput {
    return this.#kept.javaScript.of(files, editsFor, (stale) => {
      const wanted = new Set(stale);
      return this.#emit(
        (file) => (wanted.has(file) ? editsFor(file) : []),
        (program) => program.getJavaScriptEmit(stale),
      );
    });
  }

  /**
   * The compiler writes files faster than it can hand them over. That serves where no map must be traced back and no
   * output is spared. If anything goes wrong, the usual way is taken, and reports it.
   */
  #wroteDirectly({ editsFor, watching }: BuildSteps): boolean {
    const { sourceMap, inlineSourceMap, incremental, composite, noEmitOnError, listEmittedFiles } =
      this.#loaded!.config.options;
    if (watching || listEmittedFiles || sourceMap || inlineSourceMap || incremental || composite || noEmitOnError)
      return false;
    const { emitSkipped, diagnostics } = this.#edited(editsFor).program.emit(this.native.EmitOnly.OnlyJs);
    return !emitSkipped && !diagnostics?.length;
  }

  #declarations({ editsFor, watching }: BuildSteps): EmitOutput {
    const { program, sources } = this.#loaded!;
    if (!watching) return program.emitToString(this.native.EmitOnly.OnlyDts);
    return this.#kept.declarations.of(sources, editsFor, (stale) => program.getDeclarationEmit(stale));
  }

  syntaxErrors(file: string): readonly Report[] {
    return this.#loaded!.program.getSyntacticDiagnostics(file).map((item) => toReport(this.native, item));
  }

  transpile(file: string, editsFor: EditsFor): Transpiled {
    const result = { code: "", map: "" };
    for (const [name, { text }] of this.#emit(editsFor, (program) => program.getJavaScriptEmit([file])).outputFiles) {
      result[name.endsWith(".map") ? "map" : "code"] = text;
    }
    return result;
  }

  /** Only a program that the compiler has made from the tsconfig file can point into that file. */
  #optionErrors(): readonly NativeDiagnostic[] {
    const { program, config } = this.#loaded!;
    const found = program.getProgramDiagnostics();
    if (found.every(({ fileName }) => fileName)) return found;
    const snapshot = this.api.createSnapshot({ openProjects: [config.path] });
    const placed = snapshot.getConfiguredProject(config.path)?.program.getProgramDiagnostics() ?? [];
    snapshot.dispose();
    return found.map((bare) => placed.find(({ code, text }) => code === bare.code && text === bare.text) ?? bare);
  }

  /** Each kind of error only if there is none of an earlier kind. */
  #diagnose({ editsFor, watching }: BuildSteps): { found: readonly NativeDiagnostic[]; complete: boolean } {
    const { program, sources, others } = this.#loaded!;
    const syntactic = program.getSyntacticDiagnostics();
    if (syntactic.length) return { found: syntactic, complete: false };
    const general = this.#optionErrors();
    if (general.length) return { found: general, complete: false };
    const local = others.filter((file) => !file.includes("/node_modules/"));
    // A single build keeps nothing, and so need not analyse before it checks.
    const semantic = this.#kept.checks.of(program, watching ? sources : [], local, editsFor);
    const { declaration, composite, noEmit, noEmitOnError } = program.getCompilerOptions();
    const early = (declaration || composite) && (noEmit || noEmitOnError);
    return { found: early && !semantic.length ? program.getDeclarationDiagnostics() : semantic, complete: true };
  }

  build(steps: BuildSteps): BuildResult {
    const { native } = this;
    const { program, sources, others, config } = this.#loaded!;
    const { noEmit, noEmitOnError, emitDeclarationOnly, declaration, composite } = program.getCompilerOptions();
    const { found, complete } = this.#diagnose(steps);
    const reported = (all: readonly NativeDiagnostic[], skipped: boolean): BuildResult => ({
      reports: native.sortAndDeduplicateDiagnostics(all).map((diagnostic) => toReport(native, diagnostic)),
      complete,
      emitted: !noEmit && !(noEmitOnError && skipped),
      skipped,
    });
    if (noEmit) return reported(found, false);
    if (noEmitOnError && (found.length || config.errors.length || steps.failed())) return reported(found, true);

    const json = others.filter((file) => file.endsWith(".json"));
    const outputs = [
      ...(emitDeclarationOnly || this.#wroteDirectly(steps)
        ? []
        : [this.#javaScript([...sources, ...json], steps.editsFor)]),
      ...(declaration || composite ? [this.#declarations(steps)] : []),
    ];
    for (const { outputFiles } of outputs) for (const [path, { text }] of outputFiles) steps.write(path, text);
    const skipped = outputs.some(({ emitSkipped }) => emitSkipped);
    return reported([...found, ...outputs.flatMap(({ diagnostics }) => diagnostics)], skipped);
  }

  close(): void {
    for (const { snapshot } of this.#loaded?.variants ?? []) snapshot.dispose();
    this.#loaded?.edited?.snapshot.dispose();
    this.#loaded?.snapshot.dispose();
    this.#loaded = undefined;
  }
}

function next(from: Version, changes: Parameters<Snapshot["update"]>[0]): Version {
  const snapshot = from.snapshot.update({ ...changes, ensurePrograms: true });
  return { snapshot, program: snapshot.getProgram(from.program.id)! };
}

/** It starts the compiler's process, which does not keep this one alive and ends with it. */
export function nativeToolchain(native: Native, version: string, cwd: string): Toolchain {
  const api = new native.API({ cwd });
  return {
    version,
    readConfig: (path, overrides) => readNativeConfig(native, api, path, overrides),
    parseArguments(args) {
      const { options, fileNames, errors } = api.parseCommandLine(args);
      return { options, operands: fileNames ?? [], errors: (errors ?? []).map((item) => toReport(native, item)) };
    },
    open: (stamps, purpose) => new NativeEngine(native, api, stamps, purpose),
    transpileAlone(file, text, config, format) {
      const compilerOptions = {
        ...optionsFor("load", config.options),
        module: format === "module" ? native.ModuleKind.ESNext : native.ModuleKind.CommonJS,
        moduleResolution: undefined,
      };
      const how = { fileName: formatless(file), compilerOptions, reportDiagnostics: true };
      const { outputText, sourceMapText, diagnostics = [] } = api.transpileModule(text, how);
      const syntaxErrors = diagnostics.filter((item) => item.fileName).map((item) => toReport(native, item));
      return { code: outputText, map: sourceMapText!, syntaxErrors };
    },
    close: () => api.close(),
  };
}
