// What the server's code and the client's code each come to: their files, their loads, and the providers they can ask for.
import { declaringFilesOf, link, projectOf } from "../../graph";
import type { FileFacts } from "../../model/facts";
import type { Session } from "../../session";
import { directiveOf, rootsAt } from "./roots";
import type { Root, Side } from "./roots";

export function once<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key)!;
}

const loadedBy = ({ loads }: FileFacts): string[] => loads.flatMap((load) => load.files);

export class Sides {
  readonly byPath: ReadonlyMap<string, FileFacts>;
  readonly roots = new Map<string, readonly Root[]>();
  /** The app's files that load. */
  readonly loaders: readonly FileFacts[];
  readonly directive = once((file: string) => directiveOf(this.session.textOf(file) ?? ""));

  /** `folder` is that of the app. */
  constructor(
    private readonly session: Session,
    folder: string,
  ) {
    const { files, libraries } = session.wiring.facts;
    const all = [...files, ...libraries];
    this.byPath = new Map(all.map((file) => [file.file, file]));
    this.loaders = files.filter((file) => file.loads.length && !file.test);
    const imported = new Set(all.filter((file) => !file.test).flatMap((file) => file.imports.map((item) => item.file)));
    for (const file of all) {
      const roots = rootsAt(session, folder, file, this.directive(file.file));
      // Something that the compiler does not read may import it, such as an MDX page.
      const stray = session.has(file.file) && !imported.has(file.file) && !file.test && !file.injectables.length;
      if (roots.length) this.roots.set(file.file, roots);
      else if (stray && !file.loads.length) this.roots.set(file.file, [{ side: "server", facts: file }]);
    }
  }

  #startsOf(side: Side): FileFacts[] {
    return [...this.roots.values()].flat().flatMap((root) => (root.side === side ? root.facts : []));
  }

  runsOn(side: Side, file: string): boolean {
    return (this.directive(file) ?? side) === side;
  }

  /** The files of `starts` and all that they import. `more` gives other files that one brings. */
  walk(side: Side, starts: readonly FileFacts[], more?: (file: FileFacts) => readonly string[]): FileFacts[] {
    const reached = new Map(starts.map((file) => [file.file, file]));
    for (const file of reached.values()) {
      // A library's loads were made into imports when it was built.
      const loaded = this.session.has(file.file) ? [] : loadedBy(file);
      for (const path of [...file.imports.map((item) => item.file), ...loaded, ...(more?.(file) ?? [])]) {
        const next = this.byPath.get(path);
        if (next && !reached.has(path) && this.runsOn(side, path)) reached.set(path, next);
      }
    }
    return [...reached.values()];
  }

  /** The files that the roots of a side import, or that those load. A load that nothing imports counts for the server. */
  readonly offered = once((side: Side): ReadonlySet<string> => {
    const others = side === "server" ? this.loaders.filter(({ file }) => !this.offered("client").has(file)) : [];
    return new Set(this.walk(side, [...this.#startsOf(side), ...others], loadedBy).map(({ file }) => file));
  });

  loadersOn(side: Side): FileFacts[] {
    return this.loaders.filter(({ file }) => this.offered(side).has(file));
  }

  /** The graph's answers, for the files as they are on a side. */
  readonly #answers = once((side: Side) => {
    const { facts } = this.session.wiring;
    const cut = this.#startsOf(side).filter((file) => file !== this.byPath.get(file.file));
    const files = facts.files.map((file) => cut.find((other) => other.file === file.file) ?? file);
    return (cut.length ? link(projectOf({ ...facts, files })) : this.session.wiring.graph).memo(declaringFilesOf);
  });

  readonly #providers = once((side: Side) =>
    once((file: FileFacts) => {
      const tiers = [this.offered(side), this.offered(side === "server" ? "client" : "server")];
      const found = this.#answers(side)(file).map(({ files }) => {
        const usable = files.map((item) => item.file).filter((path) => this.runsOn(side, path));
        return tiers.map((tier) => usable.filter((path) => tier.has(path))).find((paths) => paths.length) ?? [];
      });
      // startContainer() builds what nothing asks for.
      const loads = file.starts && side === "server" ? this.loadersOn(side).flatMap((loader) => loader.loads) : [];
      const started = loads.filter((load) => !load.conditional || load.at.file === file.file);
      return [...found, started.flatMap((load) => load.files)];
    }),
  );

  /** For each request of a file, the files that may serve it: those of its own side, or else those of the other. */
  providers(side: Side, file: FileFacts): readonly (readonly string[])[] {
    return this.#providers(side)(file);
  }

  /** The providers that some code of a side can ask for, each with all that share a request with it. */
  readonly needed = once((side: Side): ReadonlyMap<string, ReadonlySet<string>> => {
    const groups = new Map<string, readonly string[]>();
    const loaders = this.loadersOn(side).filter(({ file }) => !this.roots.has(file));
    this.walk(side, [...this.#startsOf(side), ...loaders], (file) => {
      for (const group of this.providers(side, file)) groups.set(group.join("\n"), group);
      return this.providers(side, file).flat();
    });
    const companions = once((_path: string) => new Set<string>());
    for (const group of groups.values())
      for (const path of group) group.forEach((other) => companions(path).add(other));
    return new Map([...groups.values()].flat().map((path) => [path, companions(path)]));
  });
}
