// How a file reaches the runtime's calls. A library imports all of `typewire/v1`, since it may meet an older runtime. An
// application's ES module imports only the parts that it calls. Under CommonJS `typewire/v1` loads each part on demand,
// and a bundler drops what is not called.
import type { FileOutline } from "../model/changes/rewrites";
import { importCode } from "./imports";
import { revisionCheck } from "./revision";
import { isCommonJs } from "./target";
import type { EmitSettings, Runtime, RuntimeCall } from "./target";

/** The calls of each entry point under `typewire/v1/`. They are the exports of the files of runtime/v1/. */
export const PARTS: Readonly<Record<string, readonly RuntimeCall[]>> = {
  core: ["declare", "declareClass", "declareValue", "deferSingleton", "get", "getDeferred", "load", "request"],
  basics: [
    ...(["conditional", "factory", "initialised", "presetOptions", "scoped", "scopedValue"] as const),
    ...(["either", "ifProvided", "keyed", "list", "listInjectables", "members", "otherwise"] as const),
    ...(["construct", "forget", "hold", "invoke", "namespaced", "release", "wiring"] as const),
  ],
  providers: ["given", "lazy", "passing", "provider", "providers"],
  lifetimes: ["declareResource", "resolveAsync"],
  composition: ["allOf", "declareAlias", "generic", "open", "typeKey", "unmet", "wildcard", "wrapped"],
  "async-providers": ["passingAsync", "promised"],
  dynamic: ["dynamic", "dynamicList", "dynamicWith"],
};

const PART_OF = new Map(Object.entries(PARTS).flatMap(([part, calls]) => calls.map((call) => [call, part])));

export class RuntimeImports {
  /** The local name of each entry point that is imported, by its path in the package. */
  readonly #names = new Map<string, string>();
  readonly #calls = new Set<RuntimeCall>();
  readonly #constants = new Map<RuntimeCall, string>();
  readonly #byPart: boolean;

  /** `fresh` gives a name that nothing in the file has. */
  constructor(
    private readonly outline: FileOutline,
    private readonly settings: EmitSettings,
    private readonly fresh: (wanted: string) => string,
  ) {
    this.#byPart = settings.library === false && !settings.esModule && !isCommonJs(outline, settings);
  }

  #member(call: RuntimeCall): string {
    const part = this.#byPart ? PART_OF.get(call) : undefined;
    const path = part ? `v1/${part}` : "v1";
    if (!this.#names.has(path)) {
      this.#names.set(path, this.fresh(!part || part === "core" ? "typewire" : `typewire_${part.replace("-", "_")}`));
    }
    this.#calls.add(call);
    return `${this.#names.get(path)}.${call}`;
  }

  readonly callee: Runtime = (call) => this.#member(call);

  /**
   * A constant for a call that the top level makes many times. Code that runs once has no inline caches, so to read
   * from a module's namespace there takes longer than the call.
   */
  constant(call: RuntimeCall): string {
    if (!this.#constants.has(call)) this.#constants.set(call, this.fresh(`$${call}`));
    return this.#constants.get(call)!;
  }

  /** The statements that import all that has been called so far. */
  code(): string {
    const { outline, settings } = this;
    const constants = [...this.#constants].map(([call, name]) => `const ${name} = ${this.#member(call)};\n`);
    const imports = [...this.#names].map(([path, name]) =>
      importCode(outline, settings, `${outline.runtime ?? "typewire"}/${path}`, name),
    );
    const check = settings.library ? revisionCheck(outline, this.#names.get("v1")!, this.#calls) : "";
    return [...imports, check, ...constants].join("");
  }
}
