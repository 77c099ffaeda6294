// What a file gains at its top: the runtime, one variable per request, and the imports that the compiler adds.
import type { Edit } from "../model/changes/edits";
import type { Buildable, FileOutline, Span } from "../model/changes/rewrites";
import { holdsCode, importCode, loadedTargets, namespacesCode, targetsCode } from "./imports";
import { isIdentifier, quote } from "./literals";
import { RuntimeImports } from "./runtime-imports";
import { isCommonJs, specifierOf } from "./target";
import type { EmitSettings, Runtime } from "./target";

export class Header {
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();
  readonly #sites: string[] = [];
  readonly #functions = new Map<string, string>();
  readonly #namespaces = new Map<string, string>();
  readonly #loaded = new Set<string>();
  #firstLoad: Span | undefined;
  readonly imports: RuntimeImports;

  constructor(
    private readonly outline: FileOutline,
    private readonly settings: EmitSettings,
  ) {
    // A word in a string or a comment counts too. Only the name of the package itself is let through.
    this.#taken = new Set(outline.text.match(/(?<![\w$])(?:_?\$|default_|(?<!["'])typewire)[\w$]*/g));
    this.imports = new RuntimeImports(outline, settings, (wanted) => this.fresh(wanted));
  }

  /** A name that nothing in the file has. */
  fresh(wanted: string): string {
    // Svelte keeps the names that start with `$` for itself.
    const stem = wanted[0] === "$" && /\.svelte(\.|$)/.test(this.outline.file) ? `_${wanted}` : wanted;
    for (;;) {
      const count = (this.#counts.get(stem) ?? 0) + 1;
      this.#counts.set(stem, count);
      const name = count > 1 ? `${stem}${count}` : stem;
      if (this.#taken.has(name)) continue;
      this.#taken.add(name);
      return name;
    }
  }

  get runtime(): Runtime {
    return this.imports.callee;
  }

  /** A `var`, so that a hoisted function can make its request before the module has finished loading. */
  site(word: string): string {
    const name = this.fresh(`$${word.replace(/\W/g, "").slice(0, 40) || "request"}`);
    this.#sites.push(name);
    return name;
  }

  /** A function that gives a class, wherever it is called from and whatever names are shadowed there. */
  classGetter({ file, local, exported }: Buildable): string {
    if (file === this.outline.file) {
      if (!this.#functions.has(local)) this.#functions.set(local, this.fresh(`$get${local.replace(/\W/g, "")}`));
      return this.#functions.get(local)!;
    }
    const stem = file.slice(file.lastIndexOf("/") + 1).replace(/\.\w+$|\W/g, "");
    if (!this.#namespaces.has(file)) this.#namespaces.set(file, this.fresh(`$${stem}`));
    return `() => ${this.#namespaces.get(file)}${isIdentifier(exported) ? `.${exported}` : `[${quote(exported)}]`}`;
  }

  /** Imports the files that a call of `loadInjectionContainer` in `statement` loads. */
  load(files: readonly string[], statement: Span): void {
    for (const file of files) if (file !== this.outline.file) this.#loaded.add(file);
    if (!this.#firstLoad || statement.start < this.#firstLoad.start) this.#firstLoad = statement;
  }

  /** The runtime, the variables of the requests, and the calls that must come before the file's own code. */
  #top(calls: string): string {
    const { outline, settings } = this;
    const forget = settings.hot ? `${this.runtime("forget")}(${quote(outline.module)}, ${outline.slots});\n` : "";
    const namespaces = namespacesCode(settings, this.runtime);
    return [
      this.imports.code(),
      this.#sites.length ? `var ${this.#sites.join(", ")};\n` : "",
      ...[...this.#functions].map(([local, name]) => `function ${name}() { return ${local}; }\n`),
      forget,
      calls,
      namespaces,
    ].join("");
  }

  edits(): Edit[] {
    const { outline, settings } = this;
    const { first, lastImport } = outline;
    if (!first) return [];
    const commonJs = isCommonJs(outline, settings);
    const holds = holdsCode(settings, this.runtime);
    const top = this.#top(commonJs ? "" : holds);
    const imports = [
      targetsCode(outline, settings, loadedTargets(this.#loaded, settings)),
      commonJs ? holds : "",
      ...[...this.#namespaces].map(([file, name]) =>
        importCode(outline, settings, specifierOf(outline, file, settings), name),
      ),
    ].join("");

    const edits: Edit[] = top ? [{ kind: "before", at: first, code: [top] }] : [];
    for (const { statement, imports } of settings.order?.before ?? [])
      edits.push({ kind: "before", at: statement, code: [targetsCode(outline, settings, imports)] });
    if (!imports) return edits;
    // CommonJS does not hoist imports, so there they must also come before the first load.
    const early = commonJs && lastImport && this.#firstLoad && this.#firstLoad.start < lastImport.start;
    if (lastImport && !early) return [...edits, { kind: "after", at: lastImport, code: [`\n${imports}`] }];
    return [...edits, { kind: "before", at: early ? this.#firstLoad! : first, code: [imports] }];
  }
}
