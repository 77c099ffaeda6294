// What a session and a build ask of a compiler beyond the questions of analysis. There is one implementation for
// TypeScript 4.9 to 6 and one for 7. All paths are absolute, with forward slashes.
import type { Compiler } from "../../compiler/compiler";
import type { Edit } from "../../model/edits";
import type { Stamps } from "./stamps";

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

/** A tsconfig file, with all that it extends. */
export interface ProjectConfig {
  readonly path: string;
  /** The compiler's own reading of `compilerOptions`. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly fileNames: readonly string[];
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

export interface Transpiled {
  readonly code: string;
  /** A source map as JSON. Its one source is the original file, by absolute path and with its text. */
  readonly map: string;
}

export type ModuleFormat = "module" | "commonjs";

export type EditsFor = (file: string) => readonly Edit[];

/** One project, kept alive from one version of its files to the next. */
export interface Engine {
  /** Makes the next program. `changed` holds what is no longer as it was read; `reshaped` says that it is more than the text of sources. */
  load(config: ProjectConfig, changed: ReadonlySet<string>, reshaped: boolean): Compiler;
  /** The files of the program, without the default libraries. */
  files(): readonly string[];
  textOf(file: string): string | undefined;
  /** Emits one file with all that the program knows, such as the values of another file's `const enum`. */
  transpile(file: string, editsFor: EditsFor): Transpiled;
  close(): void;
}

/** An installed `typescript` package. */
export interface Toolchain {
  readonly version: string;
  readConfig(path: string): ProjectConfig;
  /** `stamps` is told of each file that the engine reads. */
  open(stamps: Stamps): Engine;
  /** Emits text in a module format, knowing no other file. */
  transpileAlone(file: string, text: string, config: ProjectConfig, format: ModuleFormat): Transpiled;
  close(): void;
}

/** The options under which a session emits: JavaScript and a map for each file, whatever the project's own build does. */
export const LOADER_OPTIONS = {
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
  // A compiler that ts-patch has patched would run the plugin as well.
  plugins: undefined,
} as const;
