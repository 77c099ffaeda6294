// How a file reaches the runtime's calls. A library imports all of `typewire/v1`, since it may meet an older runtime. An
// application's ES module imports only the parts that it calls. Under CommonJS `typewire/v1` loads each part on demand,
// and a bundler drops what is not called.
import type { FileOutline } from "../model/changes/rewrites";
import { importCode } from "./imports";
import { revisionCheck } from "./revision";
import { isCommonJs } from "./target";
import type { EmitSettings, Runtime, RuntimeCall } from "./target";

/** The own calls of each entry point under `typewire/v1/`. Each also has those of `core` and, after that, `basics`. */
export const PARTS: Readonly<Record<string, readonly RuntimeCall[]>> = {
  core: [
    ...(["declare", "declareClass", "declareValue", "deferSingleton", "load"] as const),
    ...(["either", "get", "getDeferred", "ifProvided", "list", "otherwise", "request"] as const),
  ],
  basics: [
    ...(["conditional", "factory", "initialised", "presetOptions", "scoped", "scopedValue"] as const),
    ...(["construct", "invoke", "keyed", "listInjectables", "members", "wiring"] as const),
    ...(["forget", "hold", "namespaced", "release"] as const),
  ],
  providers: ["given", "lazy", "passing", "provider", "providers"],
  lifetimes: ["declareResource", "resolveAsync"],
  composition: ["allOf", "declareAlias", "generic", "open", "typeKey", "unmet", "wildcard", "wrapped"],
  "async-providers": ["passingAsync", "promised"],
  dynamic: ["byClass", "constructByClass", "dynamic", "dynamicList", "dynamicWith"],
};

const PART_OF = new Map(Object.entries(PARTS).flatMap(([part, calls]) => calls.map((call) => [call, part])));

export class RuntimeImports {
  /** The local name of the first import, and the part that it is of. It serves the calls of `core` and `basics` too. */
  #name: string | undefined;
  #part = "core";
  /** The local names of any further parts. Node resolves the package anew for each import, so they are avoided. */
  readonly #further = new Map<string, string>();
  readonly #calls = new Set<RuntimeCall>();
  readonly #constants = new Map<RuntimeCall, string>();
  readonly #byPart: boolean;

  /** `fresh` gives a name that nothing in the file has. */
  constructor(
    private readonly outline: FileOutline,
    private readonly settings: EmitSettings,
    private readonly fresh: (wanted: string) => string,
  ) {
    this.#byPart =
      settings.library === false && !settings.esModule && !settings.moduleNames && !isCommonJs(outline, settings);
  }

  #nameOf(part: string): string {
    this.#name ??= this.fresh("typewire");
    if (this.#part === "core" || (this.#part === "basics" && part !== "core")) this.#part = part;
    if (!this.#byPart || part === this.#part || part === "core" || part === "basics") return this.#name;
    if (!this.#further.has(part)) this.#further.set(part, this.fresh(`typewire_${part.replace("-", "_")}`));
    return this.#further.get(part)!;
  }

  readonly callee: Runtime = (call) => {
    this.#calls.add(call);
    // Only a library calls what is in no part.
    return `${this.#nameOf(PART_OF.get(call) ?? "core")}.${call}`;
  };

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
    const constants = [...this.#constants].map(([call, name]) => `const ${name} = ${this.callee(call)};\n`);
    if (!this.#name) return "";
    const v1 = `${outline.runtime ?? "typewire"}/v1`;
    const imports = [
      importCode(outline, settings, this.#byPart ? `${v1}/${this.#part}` : v1, this.#name),
      ...[...this.#further].map(([part, name]) => importCode(outline, settings, `${v1}/${part}`, name)),
    ];
    const check = settings.library ? revisionCheck(outline, this.#name, this.#calls) : "";
    return [...imports, check, ...constants].join("");
  }
}
