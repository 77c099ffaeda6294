// Who imports which provider. A Next app has no one entry: each route and each client component may be the first to run,
// in a copy of the modules of its own. So a load only says where providers are, and each root imports those that its code
// can ask for. That also keeps the server's providers out of the browser.
import type { FileFacts, LoadFact } from "../../model/facts";
import { byCodeUnit } from "../../model/source/paths";
import type { Session } from "../../session";
import type { Side } from "./roots";
import { once, Sides } from "./sides";

export interface RootImports {
  /** The files to import ahead of the root's own code, in order. */
  readonly files: readonly string[];
  /** The files whose loads must run for the root, and that it cannot import. */
  readonly stranded: readonly FileFacts[];
}

/** It does something that importing its files would not. */
const mustRun = (load: LoadFact): boolean => Boolean(load.conditional) || load.defaultNamespace !== undefined;

/** Evaluating it may make a request. */
const isEager = ({ flow }: FileFacts): boolean =>
  flow?.top.some(({ kind }) => kind === "request" || kind === "call" || kind === "read") ?? false;

export class Plan {
  readonly #sides: Sides;

  /** `folder` is that of the app. */
  constructor(
    private readonly session: Session,
    folder: string,
  ) {
    this.#sides = new Sides(session, folder);
  }

  /** Once such a file has run it is too late to register, so on its side all providers come at once. */
  readonly #closers = once((side: Side): FileFacts[] =>
    this.session.wiring.facts.files.filter(
      ({ file, starts }) =>
        this.#sides.offered(side).has(file) && (starts || /\bfreezeContainer\(/.test(this.session.textOf(file)!)),
    ),
  );

  /** Whether a load imports one of its files itself. */
  keeps(load: LoadFact, provider: string, browser: boolean): boolean {
    const sides: Side[] = browser ? ["client"] : ["server", "client"];
    return mustRun(load) && sides.some((side) => this.#sides.needed(side).has(provider));
  }

  /** A provider that no client code asks for or imports. */
  isServers(file: string): boolean {
    return Boolean(this.#sides.byPath.get(file)?.injectables.length) && !this.#inBrowser().has(file);
  }

  readonly #inBrowser = once((_: void): ReadonlySet<string> => {
    const sides = this.#sides;
    const roots = [...sides.roots.values()].flat().flatMap(({ side, facts }) => (side === "client" ? facts : []));
    const providers = [...sides.needed("client").keys()].map((file) => sides.byPath.get(file)!);
    return new Set(sides.walk("client", [...providers, ...roots]).map(({ file }) => file));
  });

  /** The loaders of a provider that registers only when one of their loads runs. */
  readonly #runners = once((provider: string): FileFacts[] => {
    const loading = (running: boolean): FileFacts[] =>
      this.#sides.loaders.filter(({ loads }) =>
        loads.some((load) => mustRun(load) === running && load.files.includes(provider)),
      );
    return loading(false).length ? [] : loading(true);
  });

  /** The providers that the code of a file can ask for. A list is in order of registration, so its members come together. */
  #wanted(side: Side, start: FileFacts): string[] {
    const sides = this.#sides;
    const wanted = new Set<string>();
    sides.walk(side, [start], (file) => {
      const fresh = new Set(
        sides
          .providers(side, file)
          .flat()
          .filter((path) => !wanted.has(path)),
      );
      for (const path of fresh) {
        wanted.add(path);
        for (const other of sides.needed(side).get(path) ?? []) if (!wanted.has(other)) fresh.add(other);
      }
      return [...fresh];
    });
    return [...wanted].sort(byCodeUnit);
  }

  /** What must be registered before a provider is evaluated. */
  readonly #ahead = once((side: Side) =>
    once((provider: string): string[] => {
      const facts = this.#sides.byPath.get(provider)!;
      return this.#sides.walk(side, [facts]).some(isEager) ? this.#wanted(side, facts) : [];
    }),
  );

  #inOrder(side: Side, providers: readonly string[]): string[] {
    const seen = new Set<string>();
    const visit = (path: string): string[] => {
      if (seen.has(path)) return [];
      seen.add(path);
      return [...this.#ahead(side)(path).flatMap(visit), path];
    };
    return providers.flatMap(visit);
  }

  /** Nothing for a file that is no root. */
  importsOf(file: string, browser: boolean): RootImports | undefined {
    const sides = this.#sides;
    const roots = sides.roots.get(file);
    if (!roots) return undefined;
    const { side, facts } = roots.find((root) => (root.side === "client") === browser) ?? roots[0];
    const own = new Set(sides.walk(side, [facts]).map((item) => item.file));
    const asked = this.#wanted(side, facts);
    const closers = this.#closers(side).filter((closer) => asked.length || own.has(closer.file));
    const wanted = closers.length ? [...sides.needed(side).keys()].sort(byCodeUnit) : asked;

    const importable = (path: string): boolean =>
      path !== file && (sides.directive(path) ?? (sides.roots.has(path) ? "" : side)) === side;
    const runners = new Set(asked.flatMap((path) => this.#runners(path)).filter((loader) => !own.has(loader.file)));
    // A file that loads and starts does so in each copy of the modules.
    const starters = closers.filter((closer) => closer.loads.length && !own.has(closer.file));
    const usable = (loader: FileFacts): boolean => sides.offered(side).has(loader.file) && importable(loader.file);
    const providers = this.#inOrder(side, wanted).filter((path) => !this.#runners(path).length && importable(path));
    return {
      files: [...providers, ...[...runners, ...starters].filter(usable).map((loader) => loader.file)],
      stranded: [...runners].filter((loader) => !usable(loader)),
    };
  }

  /** Evaluating the file involves typewire. */
  wires(file: string): boolean {
    const facts = this.#sides.byPath.get(file);
    const own = ({ file: path, requests, loads, starts }: FileFacts): boolean =>
      this.session.has(path) && (starts || requests.length + loads.length > 0);
    return facts !== undefined && this.#sides.walk("server", [facts]).some(own);
  }

  /** The files whose text decides what a container holds, in the browser or anywhere. */
  providerFiles(browser: boolean): string[] {
    const sides = this.#sides;
    const files = (browser ? (["client"] as const) : (["server", "client"] as const)).flatMap((side) => {
      const loaders = sides.loadersOn(side).filter(({ file }) => !sides.roots.has(file));
      const providers = [...sides.needed(side).keys()].map((file) => sides.byPath.get(file)!);
      return sides.walk(side, [...loaders, ...providers]);
    });
    return [...new Set(files.map(({ file }) => file))].sort(byCodeUnit);
  }

  readonly #inLibrary = once(
    (entry: FileFacts) => new Set(this.#sides.walk("server", [entry]).map(({ file }) => file)),
  );

  /** An import of the app's own through which a module of a compiled library is evaluated. */
  importOf(module: string): { importer: string; specifier: string } | undefined {
    for (const { file: importer, flow, test } of this.session.wiring.facts.files) {
      for (const step of test ? [] : (flow?.top ?? [])) {
        if (step.kind !== "import" || !step.file || this.session.has(step.file)) continue;
        const entry = this.#sides.byPath.get(step.file);
        if (entry && this.#inLibrary(entry).has(module)) return { importer, specifier: step.specifier };
      }
    }
    return undefined;
  }
}
