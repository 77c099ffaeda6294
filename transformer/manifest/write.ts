// Makes the manifest of a project. It holds no positions and nothing of the module format, so that it changes only when
// types or wiring do, and is the same for each build of a dual package.
import { isDeepStrictEqual } from "node:util";
import type { Compiler } from "../compiler/compiler";
import type { CallGraph } from "../model/calls/call-graph";
import type { FileFacts, ProjectFacts } from "../model/facts";
import type { Package } from "../model/source/package";
import { byCodeUnit, folderOf, leavesFolder, relativePath, resolvePath } from "../model/source/paths";
import { FORMAT, MANIFEST_NAME } from "./format";
import type { ManifestModule, ModuleTypes } from "./format";
import { parseManifest } from "./parse";
import { portableWiring } from "./portable";

/** The compiler options that decide whether a project has a manifest, and where. Paths may be relative to tsconfig.json. */
export interface OutputOptions {
  readonly outDir?: unknown;
  readonly declarationDir?: unknown;
  readonly rootDir?: unknown;
  readonly declaration?: unknown;
  readonly composite?: unknown;
}

export interface ManifestFile {
  readonly path: string;
  readonly text: string;
  /** The file at `path` has this text already. */
  readonly current: boolean;
}

/** A source file of the project, or a declaration file written by hand. */
export interface TypedModule extends ModuleTypes {
  readonly id: string;
  readonly file: string;
  readonly stem: string;
}

/** The last manifest made of the same wiring, with what else went into it. */
export interface ManifestMemo {
  last?: {
    readonly root: string;
    readonly typed: readonly TypedModule[];
    readonly modules: readonly ManifestModule[];
    readonly text: string;
  };
}

export interface ManifestSource {
  readonly memo: ManifestMemo;
  readonly home: Package;
  readonly facts: ProjectFacts;
  calls(): CallGraph;
  modules(): readonly TypedModule[];
}

/** The folder whose layout the output repeats. */
function commonFolder(files: readonly FileFacts[], caseSensitive: boolean): string {
  let common = folderOf(files[0].file);
  for (const { file } of files) {
    while (common && !file.startsWith(`${common}/`) && leavesFolder(relativePath(common, file, caseSensitive)))
      common = folderOf(common);
  }
  return common;
}

function withoutEmpty(module: ManifestModule): ManifestModule {
  const isEmpty = (value: unknown): boolean => !value || (typeof value === "object" && !Object.keys(value).length);
  return Object.fromEntries(Object.entries(module).filter(([, value]) => !isEmpty(value))) as ManifestModule;
}

function modulesOf(
  { caseSensitive }: Compiler,
  source: ManifestSource,
  typed: readonly TypedModule[],
  root: string,
): ManifestModule[] {
  const wiring = portableWiring(source.facts, source.calls());
  const counts = new Map<string, number>();
  for (const { name } of typed.flatMap((module) => module.types)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return typed.map(({ id, file, stem, types, exports }) =>
    withoutEmpty({
      id,
      source: relativePath(source.home.directory, file, caseSensitive),
      output: relativePath(root, stem, caseSensitive),
      types: types.map((type) => (counts.get(type.name)! > 1 ? type : { name: type.name })),
      exports,
      ...wiring.get(file),
    }),
  );
}

/** Several projects of one package may write to one folder, and each must keep what the others have said. */
function othersModules(
  compiler: Compiler,
  home: Package,
  old: string,
  own: readonly ManifestModule[],
): ManifestModule[] {
  const parsed = parseManifest(old);
  const sources = new Set(own.map(({ source }) => source.toLowerCase()));
  const ids = new Set(own.map(({ id }) => id));
  return (parsed.state === "read" ? parsed.manifest.modules : []).filter(
    ({ id, source }) =>
      !ids.has(id) && !sources.has(source.toLowerCase()) && compiler.fileExists(resolvePath(home.directory, source)),
  );
}

/** One line for each module, sorted. */
function textOf(modules: readonly ManifestModule[]): string {
  const lines = [...modules].sort((a, b) => byCodeUnit(a.id, b.id)).map((module) => `    ${JSON.stringify(module)}`);
  return `{\n  "format": ${FORMAT},\n  "modules": [\n${lines.join(",\n")}\n  ]\n}\n`;
}

function ownPart(compiler: Compiler, source: ManifestSource, root: string): NonNullable<ManifestMemo["last"]> {
  const { last } = source.memo;
  const typed = source.modules();
  const same = last?.root === root && isDeepStrictEqual(last.typed, typed);
  const modules = same ? last.modules : modulesOf(compiler, source, typed, root);
  return (source.memo.last = { root, typed, modules, text: same ? last.text : textOf(modules) });
}

export function manifestFiles(compiler: Compiler, source: ManifestSource, options: OutputOptions): ManifestFile[] {
  const { home, facts } = source;
  if (!facts.files.length || !(options.declaration || options.composite || home.hasTypes)) return [];
  const folder = (option: unknown): string | undefined =>
    typeof option === "string" ? resolvePath(compiler.directory, option) : undefined;
  const root =
    folder(options.rootDir) ??
    (options.composite ? compiler.directory : commonFolder(facts.files, compiler.caseSensitive));
  const { modules, text } = ownPart(compiler, source, root);
  // Declarations in a folder of their own are often bundled and then thrown away, so the code gets a copy.
  const folders = new Set(
    [folder(options.declarationDir), folder(options.outDir)].filter((item) => item !== undefined),
  );
  return [...(folders.size ? folders : [root])].map((place) => {
    const path = `${place}/${MANIFEST_NAME}`;
    const old = compiler.fileExists(path) ? compiler.readFile(path) : undefined;
    const others = old === undefined || old === text ? [] : othersModules(compiler, home, old, modules);
    const whole = others.length ? textOf([...modules, ...others]) : text;
    return { path, text: whole, current: whole === old };
  });
}
