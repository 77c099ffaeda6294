// A module that is evaluated again replaces its own injectables. This is for the module that has none left, or is gone,
// and so cannot drop them itself: the files that used to bring it in do that for it.
import { quote } from "../../../emit/literals";
import type { Edit } from "../../../model/changes/edits";
import type { FileFacts, ProjectFacts } from "../../../model/facts";
import { installedNames } from "../../../session/files/installed-names";
import type { Served } from "../../../session/projects";
import { prologueOf } from "../bundle";

const declares = (file: FileFacts | undefined): file is FileFacts =>
  file?.injectables.some(({ placement }) => placement !== "function") ?? false;

export class HotReload {
  /** For each file, the files with injectables that it has been, imported or loaded, and their names as modules. */
  readonly #brought = new Map<string, Map<string, string>>();
  readonly #indexes = new WeakMap<ProjectFacts, ReadonlyMap<string, FileFacts>>();

  /** `hot` is the bundler's property of `import.meta`. */
  constructor(private readonly hot: "hot" | "webpackHot") {}

  #index(facts: ProjectFacts): ReadonlyMap<string, FileFacts> {
    if (!this.#indexes.has(facts)) this.#indexes.set(facts, new Map(facts.files.map((file) => [file.file, file])));
    return this.#indexes.get(facts)!;
  }

  editsFor({ session, path, text }: Served): Edit[] {
    const files = this.#index(session.wiring.facts);
    const own = files.get(path)!;
    const loaded = new Set(own.loads.flatMap((load) => load.files));
    const brought = this.#brought.get(path) ?? new Map<string, string>();
    this.#brought.set(path, brought);
    for (const name of [path, ...own.imports.map(({ file }) => file), ...loaded]) {
      const file = files.get(name);
      if (declares(file)) brought.set(name, file.module);
    }

    const forget = (module: string): string => `_$typewireForget(${quote(module)}, 0)`;
    const lines = [...brought].flatMap(([file, module]) => (declares(files.get(file)) ? [] : `${forget(module)};\n`));
    // Vite prunes a module that nothing imports any more. Rspack disposes of it, as of one that it replaces.
    const event = this.hot === "hot" ? "prune" : "dispose";
    if (declares(own))
      lines.push(`if (import.meta.${this.hot}) import.meta.${this.hot}.${event}(() => ${forget(own.module)});\n`);
    if (!lines.length) return [];
    const start = prologueOf(text).length;
    const runtime = quote(`${installedNames(session.compiler.directory)[0]}/v1`);
    return [
      {
        kind: "before",
        at: { start, end: start },
        code: [`import { forget as _$typewireForget } from ${runtime};\n`, ...lines],
      },
    ];
  }
}
