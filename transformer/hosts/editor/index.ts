// `typewire/editor`. tsserver ignores `exports` but follows `typesVersions`, which is why that entry has no extension.
import type ts from "typescript";
import type { TypeScript } from "../../compiler/classic";
import { ClassicBuild } from "../../session/classic/wired-program";
import { isOurTransformer } from "../../session/files/installed-names";
import { implementationsAt } from "./definitions";

type Entry = { readonly transform?: unknown };

function extend(api: TypeScript, { languageService: service, config }: ts.server.PluginCreateInfo): ts.LanguageService {
  const builds = new WeakMap<ts.Program, ClassicBuild>();

  function current(): ClassicBuild | undefined {
    const program = service.getProgram();
    if (program && !builds.has(program)) {
      // The editor shows what the build would, so the options are those of the build's entry.
      const entries = (program.getCompilerOptions().plugins ?? []) as readonly (Entry | null)[];
      const entry = entries.find((item) => isOurTransformer(item?.transform, program.getCurrentDirectory()));
      builds.set(program, new ClassicBuild(api, program, entry ?? config));
    }
    return program && builds.get(program);
  }

  function problemsIn(name: string | undefined): ts.Diagnostic[] {
    const build = current();
    const file = name === undefined ? undefined : build?.program.getSourceFile(name);
    if (!build || (name !== undefined && !file)) return [];
    return [...build.diagnostics("error"), ...build.diagnostics("warning")].filter((item) => item.file === file);
  }

  function implementations(name: string, position: number): ts.DefinitionInfoAndBoundSpan | undefined {
    const build = current();
    return build && implementationsAt(build, name, position);
  }

  return {
    ...service,
    getSemanticDiagnostics: (name) => [...service.getSemanticDiagnostics(name), ...problemsIn(name)],
    getCompilerOptionsDiagnostics: () => [...service.getCompilerOptionsDiagnostics(), ...problemsIn(undefined)],
    getDefinitionAndBoundSpan: (name, position) =>
      implementations(name, position) ?? service.getDefinitionAndBoundSpan(name, position),
    getDefinitionAtPosition: (name, position, ...rest: []) =>
      implementations(name, position)?.definitions ?? service.getDefinitionAtPosition(name, position, ...rest),
  };
}

/**
 * The language-service plugin: wiring errors as you type, and go-to-definition from a request to what it gets.
 *
 * @example
 * // tsconfig.json
 * "plugins": [{ "name": "typewire/editor" }]
 */
function editor(modules: { readonly typescript: unknown }): { create(info: never): object } {
  return { create: (info) => extend(modules.typescript as TypeScript, info) };
}

export = editor;
