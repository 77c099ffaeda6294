// A module that is evaluated again replaces its own injectables. This is for the module that has none left, or is gone,
// and so cannot drop them itself: the files that used to bring it in do that for it.
import { quote } from "../../emit/literals";
import type { Edit } from "../../model/edits";
import type { FileFacts, ProjectFacts } from "../../model/facts";
import type { Served } from "../../session/projects";

/** A shebang, comments and directives, which must stay at the top. */
const PROLOGUE = /^(?:#!.*|\s|\/\/.*|\/\*[^]*?\*\/|(["'])use [\w ]+\1;?)*/;

const IMPORT = `import { forget as $typewireForget } from "typewire/v1";\n`;

const declares = (file: FileFacts | undefined): file is FileFacts =>
  file?.injectables.some(({ placement }) => placement !== "function") ?? false;

export class HotReload {
  /** For each file, the files with injectables that it has been, imported or loaded, and their names as modules. */
  readonly #brought = new Map<string, Map<string, string>>();
  readonly #indexes = new WeakMap<ProjectFacts, ReadonlyMap<string, FileFacts>>();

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

    const forget = (module: string): string => `$typewireForget(${quote(module)}, 0)`;
    const lines = [...brought].flatMap(([file, module]) => (declares(files.get(file)) ? [] : `${forget(module)};\n`));
    // Vite prunes a module that nothing imports any more.
    if (declares(own)) lines.push(`import.meta.hot?.prune(() => ${forget(own.module)});\n`);
    if (!lines.length) return [];
    const start = PROLOGUE.exec(text)![0].length;
    return [{ kind: "before", at: { start, end: start }, code: [IMPORT, ...lines] }];
  }
}
