// Other projects than the one that is being compiled.
import type ts from "typescript";
import type { Listing } from "../compiler";
import { referencedFiles } from "../listings";
import type { TypeScript } from "./view";

function parse(api: TypeScript, tsconfig: string): ts.ParsedCommandLine | undefined {
  return api.getParsedCommandLineOfConfigFile(tsconfig, {}, { ...api.sys, onUnRecoverableConfigFileDiagnostic() {} });
}

export function readListing(api: TypeScript, tsconfig: string): Listing {
  const parsed = parse(api, tsconfig);
  return { roots: parsed?.fileNames ?? [], references: referencedFiles(parsed?.projectReferences) };
}

export function programAt(api: TypeScript, tsconfig: string): ts.Program {
  const { fileNames, options: given, projectReferences } = parse(api, tsconfig)!;
  // With `plugins`, a compiler that ts-patch has patched would run the plugin on it.
  const options = { ...given, plugins: undefined };
  const host = api.createCompilerHost(options);
  host.jsDocParsingMode = api.JSDocParsingMode?.ParseForTypeErrors;
  return api.createProgram({ rootNames: fileNames, options, projectReferences, host });
}
