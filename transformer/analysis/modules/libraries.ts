// The modules of the typewire packages that a project uses, as the graph check takes them.
import { isDeclarationPath } from "../../ids/modules";
import type { Found, Library } from "../../manifest/find";
import type { ManifestModule } from "../../manifest/format";
import { factsOf, startOf } from "../../manifest/portable";
import { passage } from "../../model/facts";
import type { FileFacts } from "../../model/facts";
import { byCodeUnit, resolvePath } from "../../model/source/paths";
import type { ProgramContext } from "../context";
import { summariseFile } from "../file";
import { siblingFacts } from "./siblings";
import type { Analyse } from "./siblings";
import { versionClashes } from "./versions";
import type { VersionClash } from "./versions";

/** An import, for its effects or its values, of a package whose manifest is missing, damaged or newer. */
export interface UnreadableImport {
  readonly found: Found;
  readonly importer: string;
  readonly file: string;
}

export interface ProjectLibraries {
  readonly libraries: readonly FileFacts[];
  readonly unreadable: readonly UnreadableImport[];
  readonly clashes: readonly VersionClash[];
}

/** A module that may provide anything: what the compiler cannot know counts in the program's favour. */
function unknownModule(file: string, module: string): FileFacts {
  return { ...passage(file, module, []), supplies: [{ kind: "resolver", at: startOf(file), types: [] }] };
}

class Libraries {
  /** The file that stands for each module. At run time too, a second copy of a module takes the place of the first. */
  readonly #files = new Map<string, string>();
  readonly #waiting: { library: Library; module: ManifestModule }[] = [];
  readonly #seen = new Set<Library>();
  readonly facts = new Map<string, FileFacts>();
  /** The files whose wiring is not known, with their modules. */
  readonly unknown = new Map<string, string>();

  constructor(
    private readonly program: ProgramContext,
    own: readonly FileFacts[],
  ) {
    for (const { module, file } of own) this.#files.set(module, file);
  }

  /** `described` holds the program's files that have a manifest. */
  read(described: ReadonlyMap<string, Library>): void {
    const { compiler, ids } = this.program;
    const { modules } = ids.names;
    const entries = [...described].map(([file, library]) => {
      const source = isDeclarationPath(file) ? undefined : modules.idAt(file);
      const same = source === undefined ? [] : library.manifest.modules.filter(({ id }) => id === source);
      const entry = source
        ? { possible: same, likely: same }
        : modules.originsOf(library).modulesOf(compiler.fileAt(file)!);
      const sole = entry.likely.length === 1 ? entry.likely[0] : undefined;
      if (sole && entry.possible.length === 1 && !this.#files.has(sole.id)) this.#files.set(sole.id, file);
      // A file that matches no module is a shared chunk of a bundle, or newer than the manifest.
      return { file, sole, possible: entry.possible.length ? entry.possible : library.manifest.modules };
    });
    for (const library of described.values()) this.#add(library, described);
    for (const { file, sole, possible } of entries) {
      const imports = possible.map((module) => ({ file: this.#files.get(module.id)!, certain: module === sole }));
      this.facts.set(file, passage(file, modules.idAt(file), imports));
    }
    const own = new Set(compiler.sourceFiles().map((file) => compiler.pathOf(file)));
    const done = new Set<string>();
    for (const { library, module } of this.#waiting) {
      const file = this.#files.get(module.id)!;
      if (own.has(file) || done.has(file)) continue;
      done.add(file);
      this.facts.set(
        file,
        factsOf(module, file, (id) => this.#fileOf(library, id)),
      );
    }
  }

  #add(library: Library, taken?: ReadonlyMap<string, unknown>): void {
    if (this.#seen.has(library)) return;
    this.#seen.add(library);
    for (const module of library.manifest.modules) {
      const stem = resolvePath(library.folder, module.output);
      if (!this.#files.has(module.id))
        this.#files.set(module.id, taken?.has(`${stem}.d.ts`) ? `${stem}.js` : `${stem}.d.ts`);
      this.#waiting.push({ library, module });
    }
  }

  /** A package's declarations need not mention all that its code imports, so the program may lack the module. */
  #fileOf({ home }: Library, id: string): string {
    const { packages, manifests } = this.program.ids.names.modules;
    if (!this.#files.has(id)) {
      const dependency = packages.dependency(home, /^(@[^/]*\/)?[^/]*/.exec(id)![0]);
      for (const found of dependency ? manifests.ofEntries(dependency) : [])
        if (found.state === "read") this.#add(found);
    }
    const file = this.#files.get(id) ?? `${home.directory}/node_modules/${id}`;
    if (!this.#files.has(id)) this.unknown.set(file, id);
    return file;
  }
}

/** The facts of a file that the program sees as source but does not emit, and of all that its loads need. */
function fromSource(program: ProgramContext, path: string, analyse: Analyse | undefined): readonly FileFacts[] {
  const { facts, loads } = summariseFile(program, program.compiler.fileAt(path)!);
  if (!loads.length) return [facts];
  const whole = analyse && siblingFacts(program.compiler, path, analyse);
  return whole ?? [{ ...facts, supplies: unknownModule(path, facts.module).supplies }];
}

/** `analyse` is for the projects of packages that are imported as source. */
export function librariesOf(program: ProgramContext, own: readonly FileFacts[], analyse?: Analyse): ProjectLibraries {
  const { modules } = program.ids.names;
  const byPath = new Map(own.map((facts) => [facts.file, facts]));
  const libraries = new Libraries(program, own);
  const described = new Map<string, Library>();
  const faulty = new Map<string, Found>();
  const sources: string[] = [];
  const others = program.compiler.files().filter((path) => !byPath.has(path) && /\.[cm]?tsx?$/.test(path));
  for (const path of others.sort(byCodeUnit)) {
    const basis = modules.basisOf(path);
    if (basis === "source" && !isDeclarationPath(path)) {
      // Where the sources are what runs, a manifest is that of some earlier build.
      const { home } = modules.locate(path);
      const found = home.runsSources && !path.includes("/node_modules/") ? undefined : modules.manifests.of(home, path);
      if (found?.state === "read") described.set(path, found);
      else sources.push(path);
    } else if (typeof basis !== "string") {
      if (basis.state === "read") described.set(path, basis);
      else faulty.set(path, basis);
    }
  }
  if (described.size) libraries.read(described);
  for (const path of sources) {
    for (const facts of libraries.facts.has(path) ? [] : fromSource(program, path, analyse)) {
      if (!byPath.has(facts.file) && !libraries.facts.has(facts.file)) libraries.facts.set(facts.file, facts);
    }
  }

  const unreadable = own.flatMap(({ file: importer, imports }) =>
    imports.filter(({ file }) => faulty.has(file)).map(({ file }) => ({ found: faulty.get(file)!, importer, file })),
  );
  for (const { file, found } of unreadable) libraries.unknown.set(file, `${found.home.name}/?`);
  const unknown = [...libraries.unknown].map(([file, module]) => unknownModule(file, module));
  const clashes = versionClashes(program, own, described.values());
  return { libraries: [...libraries.facts.values(), ...unknown], unreadable, clashes };
}
