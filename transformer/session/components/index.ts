// The Vue and Svelte components of a project. The compiler is given stand-ins, and all else knows them by their own paths.
import type ts from "typescript";
import type { Compiler } from "../../compiler/compiler";
import { codes } from "../../model/problems";
import type { Problem } from "../../model/problems";
import type { Place, Report } from "../engine";
import { readText } from "../files/disk";
import type { Stamps } from "../files/stamps";
import { requestsInMarkup } from "./markup";
import { scriptsOf } from "./scripts";
import type { Scripts } from "./scripts";
import { standInPath, standInText } from "./stand-in";

export interface Component {
  readonly text: string;
  readonly scripts: Scripts;
  readonly standIn: { readonly path: string; readonly text: string };
}

function readComponent(file: string): Component | undefined {
  const text = readText(file);
  const scripts = text === undefined ? undefined : scriptsOf(file, text);
  if (text === undefined || !scripts) return undefined;
  return { text, scripts, standIn: { path: standInPath(file, scripts), text: standInText(file, text, scripts) } };
}

const NAME_NOT_FOUND = [2304, 2552];

/** One version of the components. */
export class Components {
  readonly #byPath = new Map<string, Component>();
  readonly #byStandIn = new Map<string, string>();

  /** Those of `previous` that are not `changed` are not read again. */
  constructor(files: readonly string[], stamps: Stamps, changed: ReadonlySet<string>, previous?: Components) {
    for (const file of files) {
      stamps.note(file);
      const known = changed.has(file) ? undefined : previous?.at(file);
      const component = known && known.standIn.path === standInPath(file, known.scripts) ? known : readComponent(file);
      if (!component) continue;
      this.#byPath.set(file, component);
      this.#byStandIn.set(component.standIn.path, file);
    }
  }

  at(file: string): Component | undefined {
    return this.#byPath.get(file);
  }

  /** The texts of the stand-ins, by path. */
  standIns(): Map<string, string> {
    return new Map([...this.#byPath.values()].map(({ standIn }) => [standIn.path, standIn.text]));
  }

  /** The path by which the compiler knows a file. */
  inProgram(file: string): string {
    return this.at(file)?.standIn.path ?? file;
  }

  #onDisk(file: string): string {
    return this.#byStandIn.get(file) ?? file;
  }

  /** The same program, with each stand-in under the path of its component. */
  around(compiler: Compiler): Compiler & { runsLater?(node: ts.Node): boolean } {
    if (!this.#byPath.size) return compiler;
    const pathOf: Compiler["pathOf"] = (file) => this.#onDisk(compiler.pathOf(file));
    return {
      ...compiler,
      pathOf,
      files: () => compiler.files().map((file) => this.#onDisk(file)),
      fileAt: (path) => compiler.fileAt(this.inProgram(path)),
      importedFile: (specifier) => {
        const file = compiler.importedFile(specifier);
        return file && this.#onDisk(file);
      },
      runsLater: (node) => {
        const span = this.at(pathOf(node.getSourceFile()))?.scripts.instance;
        return span !== undefined && node.end > span.start && node.end <= span.end;
      },
    };
  }

  /** Why a component's scripts could not be found. */
  faultsOf(file: string): Report[] {
    const { message, position = 0 } = this.at(file)?.scripts.fault ?? {};
    const at = { file, start: position, end: position };
    return message
      ? [{ code: codes.setUp, severity: "error", message: `Svelte cannot read this file: ${message}`, at }]
      : [];
  }

  warnings(): Problem[] {
    return [...this.#byPath].flatMap(([file, { text, scripts }]) => requestsInMarkup(file, text, scripts));
  }

  /** The compiler's reports, placed in the components. What only a stand-in is at fault for is left out. */
  placed(reports: readonly Report[]): Report[] {
    const moved = <T extends { readonly at?: Place }>(item: T): T =>
      item.at ? { ...item, at: { ...item.at, file: this.#onDisk(item.at.file) } } : item;
    return reports
      .map((report) => ({ ...moved(report), related: report.related?.map(moved) }))
      .filter(({ code, at }) => {
        const text = at && this.at(at.file)?.text;
        if (text === undefined) return true;
        // Svelte declares variables by itself: for stores, snippets and `$:` statements.
        const implied =
          at!.file.endsWith(".svelte") && NAME_NOT_FOUND.includes(code) && /[$_a-z]/.test(text[at!.start]);
        return at!.start < text.length && !implied;
      });
  }
}
