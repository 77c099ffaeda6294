// What a session and a build ask of a compiler beyond the questions of analysis. There is one implementation for
// TypeScript 4.9 to 6 and one for 7. All paths are absolute, with forward slashes.
import type { Compiler } from "../compiler/compiler";
import type { Edit } from "../model/changes/edits";
import type { Stamps } from "./files/stamps";

/** A diagnostic of the compiler or a problem of typewire, ready to print. */
export interface Report {
  readonly code: number;
  readonly severity: "error" | "warning" | "message";
  readonly message: string;
  readonly at?: Place;
  readonly related?: readonly { readonly at?: Place; readonly message: string }[];
}

export interface Place {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** As the compiler reads them, with numbers for the values of enums. */
export type CompilerOptions = Readonly<Record<string, unknown>>;

/** tsc's command line. */
export interface ParsedArguments {
  readonly options: CompilerOptions;
  readonly operands: readonly string[];
  readonly errors: readonly Report[];
}

/** A tsconfig file, with all that it extends. */
export interface ProjectConfig {
  readonly path: string;
  /** The compiler's own reading of `compilerOptions`. */
  readonly options: CompilerOptions;
  readonly fileNames: readonly string[];
  /** The Vue and Svelte files that it includes. */
  readonly components?: readonly string[];
  /** The JSON of the file itself. */
  readonly raw: Readonly<Record<string, unknown>>;
  /** The entries of `compilerOptions.plugins`, with all their keys. */
  readonly plugins: readonly unknown[];
  /** The tsconfig files of the projects that it refers to. */
  readonly references: readonly string[];
  /** This file and those that it extends. */
  readonly configFiles: readonly string[];
  /** The folders in or below which a new file may join the project. */
  readonly folders: readonly string[];
  readonly errors: readonly Report[];
}

/** The files that a tsconfig lists, components included. */
export function rootsOf({ fileNames, components = [] }: ProjectConfig): string[] {
  return [...fileNames, ...components];
}

export interface Transpiled {
  readonly code: string;
  /** A source map as JSON. Its one source is the original file, by absolute path and with its text. */
  readonly map: string;
}

export interface TranspiledAlone extends Transpiled {
  /** The compiler emits its best guess for a text with these. */
  readonly syntaxErrors: readonly Report[];
}

export type ModuleFormat = "module" | "commonjs";

export type StandIns = ReadonlyMap<string, string>;

export type EditsFor = (file: string) => readonly Edit[];

/** What a program is for. A `load` serves single files, a `build` emits as tsc does, and a `check` writes nothing. */
export type Purpose = "load" | "build" | "check";

export interface BuildSteps {
  /** Analyses the program, if that has not been done yet. */
  editsFor: EditsFor;
  /** Whether typewire has found an error, which `noEmitOnError` heeds too. */
  failed(): boolean;
  write(path: string, text: string): void;
  /** More builds will follow in this process. */
  readonly watching: boolean;
  /** What an earlier build has left counts for nothing. */
  readonly forced?: boolean;
}

export interface BuildResult {
  /** The compiler's own. */
  readonly reports: readonly Report[];
  /** Types were checked. They are not after an error of syntax or in the options. */
  readonly complete: boolean;
  /** It was not held back by `noEmit` or `noEmitOnError`. */
  readonly emitted: boolean;
  /** What tsc calls `emitSkipped`. With errors it makes the exit code 1 and not 2. */
  readonly skipped: boolean;
}

/** One project, kept alive from one version of its files to the next. */
export interface Engine {
  /**
   * Makes the next program. `changed` holds what is no longer as it was read; `reshaped` says that it is more than the
   * text of sources. `standIns` are the texts of more root files, which are not on the disk.
   */
  load(config: ProjectConfig, changed: ReadonlySet<string>, reshaped: boolean, standIns: StandIns): Compiler;
  /** The program is out of date in a way that no stamp shows. */
  outdated?(): boolean;
  /** The paths beyond those of the stamps at which a new file would change the program. */
  lookedFor?(): string[];
  syntaxErrors(file: string): readonly Report[];
  /** Emits one file with all that the program knows, such as the values of another file's `const enum`. */
  transpile(file: string, editsFor: EditsFor): Transpiled;
  /** Type-checks the original source and emits, in the way and the order of tsc. */
  build(steps: BuildSteps): BuildResult;
  close(): void;
}

/** An installed `typescript` package. */
export interface Toolchain {
  readonly version: string;
  /** `overrides` win over the file's own options. Their paths are absolute. */
  readConfig(path: string, overrides?: CompilerOptions): ProjectConfig;
  parseArguments(args: readonly string[]): ParsedArguments;
  /** `stamps` is told of each file that the engine reads. */
  open(stamps: Stamps, purpose: Purpose): Engine;
  /** Emits text in a module format, knowing no other file. */
  transpileAlone(file: string, text: string, config: ProjectConfig, format: ModuleFormat): TranspiledAlone;
  close(): void;
}

/** The options under which a loader emits: JavaScript and a map for each file, whatever the project's own build does. */
const LOADER_OPTIONS = {
  noEmit: false,
  noEmitOnError: false,
  emitDeclarationOnly: false,
  emitBOM: false,
  sourceMap: true,
  inlineSourceMap: false,
  inlineSources: false,
  sourceRoot: undefined,
  mapRoot: undefined,
  outFile: undefined,
  composite: false,
  incremental: false,
  tsBuildInfoFile: undefined,
  declaration: false,
  declarationMap: false,
  isolatedDeclarations: false,
  rewriteRelativeImportExtensions: false,
  suppressOutputPathCheck: true,
} as const;

/** These have the same numbers in every compiler. */
const TARGETS = { es2022: 9, esNext: 99 } as const;
const ESNEXT_LIBRARIES = [
  "esnext",
  "dom",
  "dom.iterable",
  "dom.asynciterable",
  "webworker.importscripts",
  "scripthost",
];

/** For ESNext the compiler leaves decorators, `accessor` and `using` as they are, and Node cannot parse them. */
function runnableTarget({ target, lib, noLib }: { target?: unknown; lib?: unknown; noLib?: unknown }): object {
  if (target !== TARGETS.esNext) return {};
  return {
    target: TARGETS.es2022,
    lib: lib ?? (noLib ? undefined : ESNEXT_LIBRARIES.map((name) => `lib.${name}.d.ts`)),
  };
}

/** The compiler options of a project, as a purpose changes them. */
export function optionsFor<Options extends object>(purpose: Purpose, options: Options): Options {
  const changes = { load: { ...LOADER_OPTIONS, ...runnableTarget(options) }, build: {}, check: { noEmit: true } }[
    purpose
  ];
  // With `plugins`, a compiler that ts-patch has patched would run the plugin as well.
  return { ...options, ...changes, plugins: undefined };
}

/** A file name from which the compiler cannot take a module format, as it would from .cts or .mts. */
export function formatless(file: string): string {
  return file.replace(/\.[cm]([jt]s)$/, ".$1");
}
