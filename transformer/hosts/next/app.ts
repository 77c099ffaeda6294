// A Next app as its loader sees it. One lives in each process that runs the loader, for as long as that does.
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { quote } from "../../emit/literals";
import type { Edit } from "../../model/changes/edits";
import { folderOf, relativePath, resolvePath } from "../../model/source/paths";
import { codes } from "../../model/problems";
import type { Problem } from "../../model/problems";
import { SetUpError } from "../../session";
import type { Session } from "../../session";
import { everyFolder } from "../../session/files/watched-folders";
import { errorsOf } from "../../session/projects";
import type { Projects, Served } from "../../session/projects";
import { bundlerProjects, edited, prologueOf, reportsOf } from "../bundlers/bundle";
import type { Edited } from "../bundlers/bundle";
import { dependenciesOf } from "../bundlers/dev/dependencies";
import type { Dependencies } from "../bundlers/dev/dependencies";
import type { BundlerOptions } from "../bundlers/options";
import { Plan } from "./plan";

/** How a file imports another, by its path. */
export function specifierTo(file: string, importer: string): string {
  return relativePath(folderOf(importer), file).replace(/^(?!\.\.\/)/, "./");
}

/** The compiler puts providers first for code that Next may take out of the browser's copy, where they must not follow. */
function forBrowser(edit: Edit, file: string, plan: Plan): Edit {
  if (edit.kind !== "before" && edit.kind !== "after") return edit;
  const kept = (line: string, specifier: string): string =>
    plan.isServers(resolvePath(folderOf(file), JSON.parse(specifier) as string)) ? "" : line;
  const code = edit.code.map((piece) =>
    typeof piece === "string" ? piece.replace(/^import ("\..*");$/gm, kept) : piece,
  );
  return { ...edit, code };
}

function timesOf(paths: readonly string[]): string {
  const stats = paths.map((path) => statSync(path, { throwIfNoEntry: false }));
  return stats.map((item) => item && `${item.ctimeMs} ${item.size}`).join();
}

export class App {
  readonly #projects: Projects;
  readonly #plans = new WeakMap<object, Plan>();
  #seen: { readonly paths: readonly string[]; readonly times: string } | undefined;
  #dependencies: { readonly sessions: number; readonly all: Dependencies } | undefined;

  /** Both folders are absolute. `output` is the one that Next writes to. */
  constructor(
    private readonly folder: string,
    private readonly output: string,
    options: BundlerOptions,
  ) {
    this.#projects = bundlerProjects(options, folder);
  }

  /**
   * No hook tells a loader that a new round has begun, and after an edit it runs for every file. So it looks at the
   * app's own files each time, and only after a change at the thousands that a compiler reads.
   */
  catchUp(): void {
    if (this.#seen && timesOf(this.#seen.paths) === this.#seen.times) return;
    const paths = (): string[] => {
      const { folders } = this.dependencies();
      const files = this.#projects.watchedFiles().filter((file) => !file.startsWith(`${this.output}/`));
      return [this.folder, ...everyFolder(folders), ...files];
    };
    this.#projects.home();
    // Times are taken first, so that a change during the refresh shows at the next call.
    for (let before = paths(); ;) {
      const times = timesOf(before);
      this.#projects.refresh();
      this.#dependencies = undefined;
      const after = paths();
      if (after.join() === before.join()) return void (this.#seen = { paths: after, times });
      before = after;
    }
  }

  dependencies(): Dependencies {
    const sessions = this.#projects.size;
    if (this.#dependencies?.sessions !== sessions) {
      // Turbopack reads all that is in a folder which it is to watch.
      const all = dependenciesOf(this.#projects, [this.output, `${this.folder}/public`]);
      if (this.#dependencies) this.#seen = undefined;
      this.#dependencies = { sessions, all };
    }
    return this.#dependencies.all;
  }

  #plan(session: Session): Plan {
    if (!this.#plans.has(session.wiring)) this.#plans.set(session.wiring, new Plan(session, this.folder));
    return this.#plans.get(session.wiring)!;
  }

  /** A compiled library's module is imported by the name under which the app imports the library. */
  #specifier(home: Session, provider: string, root: string): string[] {
    if (!/\.d\.[cm]?ts$|\/node_modules\//.test(provider)) return [specifierTo(provider, root)];
    const { importer = "", specifier } = this.#plan(home).importOf(provider) ?? {};
    if (specifier === undefined) return [];
    return [specifier.startsWith(".") ? specifierTo(resolvePath(folderOf(importer), specifier), root) : specifier];
  }

  /** After the directives, and after the imports that prepare the ground, such as polyfills. */
  #placeOfImports(home: Session, { session, path, text }: Served): number {
    const steps = session.wiring.facts.files.find(({ file }) => file === path)?.flow?.top ?? [];
    let place = prologueOf(text).length;
    for (const step of steps) {
      if (step.kind !== "import" || !step.effect || !step.at || (step.file && this.#plan(home).wires(step.file))) break;
      place = session.compiler.fileAt(path)!.statements.find(({ end }) => end > step.at!.start)!.end;
    }
    return place;
  }

  /** The imports of a root, and what stands in their way. */
  #imports(home: Session, served: Served, browser: boolean): { edits: Edit[]; warnings: Problem[] } {
    const { path } = served;
    const { files = [], stranded = [] } = this.#plan(home).importsOf(path, browser) ?? {};
    const specifiers = new Set(files.flatMap((file) => this.#specifier(home, file, path)));
    const start = specifiers.size && this.#placeOfImports(home, served);
    const code = [...specifiers].map((specifier) => `\n;import ${quote(specifier)};`);
    const message =
      `This load registers only where it runs, and ${relativePath(this.folder, path)} asks for what it loads but does not run it.\n` +
      "  Move it to the top level of a module that is no route, and import that module there.";
    return {
      edits: code.length ? [{ kind: "before", at: { start, end: start }, code: [...code, "\n"] }] : [],
      warnings: stranded.map(({ loads: [{ at }] }) => ({ code: codes.notLoaded, severity: "warning", message, at })),
    };
  }

  /** A file as Next is to compile it. It throws the errors that keep the file from running. */
  edit(file: string, text: string, browser: boolean, warn: (text: string) => void): Edited | undefined {
    const home = this.#projects.home();
    const plan = this.#plan(home);
    const served = this.#projects.serve(file, text);
    if (!served) return undefined;
    const { session, path } = served;
    const errors = errorsOf(served);
    if (errors.length) throw new SetUpError(session.format(errors).trimEnd());
    const imports = this.#imports(home, served, browser);
    const own = session.problems.filter(({ severity, at }) => severity === "warning" && at?.file === path);
    for (const warning of [...own, ...imports.warnings]) warn(home.format([warning]).trimEnd());
    const edits =
      session === home
        ? session.wiring.editsFor(path, (load, loaded) => plan.keeps(load, loaded, browser))
        : served.edits;
    return edited(
      { ...served, edits: browser ? edits.map((edit) => forBrowser(edit, path, plan)) : edits },
      imports.edits,
    );
  }

  /** Throws if the app has an error anywhere. */
  check(): void {
    const home = this.#projects.home();
    const errors = reportsOf(home).filter(({ severity }) => severity === "error");
    if (errors.length) throw new SetUpError(home.format(errors).trimEnd());
  }

  /** Changes whenever a container that was filled before could hold something that is out of date. */
  generation(browser: boolean): string {
    const home = this.#projects.home();
    const texts = this.#plan(home)
      .providerFiles(browser)
      .map((file) => [file, home.textOf(file)]);
    return createHash("sha256").update(JSON.stringify(texts)).digest("hex").slice(0, 16);
  }
}
