// How TypeScript 7 reads a tsconfig file and words a diagnostic.
import { createRequire } from "node:module";
import { referencedFiles } from "../../compiler/listings";
import type { Api, Native, NativeDiagnostic, ParsedConfig } from "../../compiler/native/api";
import { folderOf, resolvePath, withSlashes } from "../../model/source/paths";
import { listComponents } from "../components/listing";
import { kindOf } from "../files/disk";
import type { CompilerOptions, Place, ProjectConfig, Report } from "../engine";
import { SetUpError } from "../set-up-error";
import { pluginEntry } from "../files/tsconfig";

export interface NativeConfig extends ProjectConfig {
  readonly parsed: ParsedConfig;
}

function textOf({ text, messageChain = [] }: NativeDiagnostic, indent = ""): string {
  return [indent + text, ...messageChain.map((cause) => textOf(cause, `${indent}  `))].join("\n");
}

function placeOf({ fileName, pos, end }: NativeDiagnostic): Place | undefined {
  return fileName ? { file: fileName, start: pos, end } : undefined;
}

export function toReport({ DiagnosticCategory }: Native, diagnostic: NativeDiagnostic): Report {
  const { Error, Warning } = DiagnosticCategory;
  return {
    code: diagnostic.code,
    severity: diagnostic.category === Error ? "error" : diagnostic.category === Warning ? "warning" : "message",
    message: textOf(diagnostic),
    at: placeOf(diagnostic),
    related: diagnostic.relatedInformation?.map((item) => ({ at: placeOf(item), message: textOf(item) })),
  };
}

function extendedFile(from: string, name: string): string | undefined {
  for (const candidate of [name, `${name}.json`, `${name}/tsconfig.json`]) {
    try {
      const file = createRequire(from).resolve(candidate);
      if (file.endsWith(".json")) return withSlashes(file);
    } catch {
      continue;
    }
  }
  return undefined;
}

type Json = Record<string, unknown>;

/** A tsconfig file and those that it extends, the one that wins first. The compiler tells of neither these nor `plugins`. */
function chainOf(api: Api, path: string, chain = new Map<string, Json>()): Map<string, Json> {
  const json = api.readConfigFile(path).config ?? {};
  chain.set(path, json);
  for (const name of [json.extends].flat().reverse()) {
    const file = typeof name === "string" ? extendedFile(path, name) : undefined;
    if (file && !chain.has(file)) chainOf(api, file, chain);
  }
  return chain;
}

function patternsOf(path: string, chain: ReadonlyMap<string, Json>, key: "include" | "exclude"): string[] {
  const [owner, json] = [...chain].find(([, item]) => Array.isArray(item[key])) ?? [];
  if (!owner) return key === "exclude" || [...chain.values()].some((item) => item.files) ? [] : [folderOf(path)];
  const written = (json![key] as unknown[]).map((pattern) =>
    String(pattern).replace("${configDir}", () => folderOf(path)),
  );
  return written.map((pattern) => resolvePath(folderOf(owner), pattern));
}

/** The part of each `include` pattern that holds no wildcard. */
function foldersOf(include: readonly string[]): string[] {
  return include.map((whole) => {
    const fixed = whole.replace(/\/[^/]*[*?].*$/, "");
    return kindOf(fixed) === "file" ? folderOf(fixed) : fixed;
  });
}

function parse(api: Api, path: string, overrides: CompilerOptions): ParsedConfig {
  const { allowJs, checkJs } = overrides;
  let parsed = api.parseConfigFile(path);
  // These two change which files the patterns of the tsconfig match.
  if ((allowJs ?? checkJs) !== undefined) {
    const json = api.readConfigFile(path).config ?? {};
    const compilerOptions = { ...(json.compilerOptions as Json), allowJs: allowJs ?? checkJs };
    const { fileNames } = api.parseJsonConfigFileContent({ ...json, compilerOptions }, { configFileName: path });
    parsed = { ...parsed, fileNames };
  }
  return { ...parsed, options: { ...parsed.options, ...(overrides as object) } };
}

export function readNativeConfig(
  native: Native,
  api: Api,
  path: string,
  overrides: CompilerOptions = {},
): NativeConfig {
  if (kindOf(path) !== "file") throw new SetUpError(`Cannot read file '${path}'.`);
  const parsed = parse(api, path, overrides);
  const chain = chainOf(api, path);
  const plugins = [...chain.values()]
    .map((json) => (json.compilerOptions as Json | null | undefined)?.plugins)
    .find((entries) => entries !== undefined);
  const include = patternsOf(path, chain, "include");
  const folders = [...new Set(foldersOf(include))];
  return {
    path,
    parsed,
    components: listComponents(folders, include, patternsOf(path, chain, "exclude")),
    options: parsed.options,
    fileNames: parsed.fileNames ?? [],
    raw: chain.get(path)!,
    plugins: Array.isArray(plugins) ? plugins : [],
    references: referencedFiles(parsed.projectReferences),
    configFiles: [...chain.keys()],
    folders,
    errors: parsed.errors.map((diagnostic) => toReport(native, diagnostic)),
  };
}

/** Where the projects that this one refers to, however indirectly, write declarations with typewire's plugin. */
export function wiredOutputs(native: Native, api: Api, config: ProjectConfig): string[] {
  const folders: string[] = [];
  const references = new Set(config.references);
  for (const path of references) {
    if (kindOf(path) !== "file") continue;
    const project = readNativeConfig(native, api, path);
    for (const inner of project.references) references.add(inner);
    const folder = project.parsed.options.declarationDir ?? project.parsed.options.outDir;
    if (folder && pluginEntry(project)) folders.push(folder);
  }
  return folders;
}
