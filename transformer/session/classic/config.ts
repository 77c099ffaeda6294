// How TypeScript 4.9 to 6 reads a tsconfig file and words a diagnostic.
import type ts from "typescript";
import type { TypeScript } from "../../compiler/classic";
import { COMPONENT_EXTENSIONS, isComponent } from "../components/scripts";
import type { CompilerOptions, Place, ProjectConfig, Report } from "../engine";
import { SetUpError } from "../set-up-error";

export interface ClassicConfig extends ProjectConfig {
  readonly parsed: ts.ParsedCommandLine;
}

function placeOf({ file, start = 0, length = 0 }: ts.DiagnosticRelatedInformation): Place | undefined {
  return file && { file: file.fileName, start, end: start + length };
}

export function toReport(api: TypeScript, diagnostic: ts.Diagnostic): Report {
  const { Error, Warning } = api.DiagnosticCategory;
  const text = (item: ts.DiagnosticRelatedInformation): string =>
    api.flattenDiagnosticMessageText(item.messageText, "\n");
  return {
    code: diagnostic.code,
    severity: diagnostic.category === Error ? "error" : diagnostic.category === Warning ? "warning" : "message",
    message: text(diagnostic),
    at: placeOf(diagnostic),
    related: diagnostic.relatedInformation?.map((item) => ({ at: placeOf(item), message: text(item) })),
  };
}

export function readClassicConfig(api: TypeScript, path: string, overrides?: CompilerOptions): ClassicConfig {
  const host: ts.ParseConfigFileHost = {
    ...api.sys,
    onUnRecoverableConfigFileDiagnostic(diagnostic) {
      throw new SetUpError(toReport(api, diagnostic).message);
    },
  };
  const scriptKind = api.ScriptKind.Deferred;
  const extensions = COMPONENT_EXTENSIONS.map((extension) => ({ extension, isMixedContent: true, scriptKind }));
  const extended = { ...overrides } as ts.CompilerOptions;
  const parsed = api.getParsedCommandLineOfConfigFile(path, extended, host, undefined, undefined, extensions)!;
  const components = parsed.fileNames.filter(isComponent);
  parsed.fileNames = parsed.fileNames.filter((file) => !isComponent(file));
  const { options } = parsed;
  return {
    path,
    parsed,
    options,
    fileNames: parsed.fileNames,
    components,
    raw: (parsed.raw ?? {}) as ProjectConfig["raw"],
    plugins: Array.isArray(options.plugins) ? options.plugins : [],
    references: (parsed.projectReferences ?? []).map((reference) => api.resolveProjectReferencePath(reference)),
    configFiles: [path, ...((options.configFile as ts.TsConfigSourceFile | undefined)?.extendedSourceFiles ?? [])],
    folders: Object.keys(parsed.wildcardDirectories ?? {}),
    errors: api.getConfigFileParsingDiagnostics(parsed).map((diagnostic) => toReport(api, diagnostic)),
  };
}
