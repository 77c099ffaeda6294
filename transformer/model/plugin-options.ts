import { codes } from "./problems";
import type { Problem } from "./problems";

export interface PluginOptions {
  /**
   * What a wiring mistake is. The default is `"error"` in a project that calls `loadInjectionContainer`, and `"off"`
   * elsewhere. `"strict"` also fails the build for what may go wrong, where `"error"` only warns.
   */
  readonly graph?: "strict" | "error" | "warn" | "off";
}

const GRAPH_LEVELS: readonly unknown[] = ["strict", "error", "warn", "off"];

/** The keys of a tsconfig entry that belong to ts-patch, ttypescript or the editor. */
const HOST_KEYS = [
  "transform",
  "transformProgram",
  "name",
  "import",
  "type",
  "isEsm",
  "tsConfig",
  "resolvePathAliases",
];
const PHASE_KEYS = ["after", "afterDeclarations"];

function faultOf(key: string, value: unknown): string | undefined {
  if (key === "graph") {
    if (value === undefined || GRAPH_LEVELS.includes(value)) return undefined;
    return `The typewire option "graph" is ${JSON.stringify(value)}.\n  Use "strict", "error", "warn" or "off".`;
  }
  if (PHASE_KEYS.includes(key)) {
    return value
      ? `typewire must run before TypeScript's own transformers.\n  Remove "${key}" from its entry.`
      : undefined;
  }
  if (HOST_KEYS.includes(key)) return undefined;
  const meant = ["graph", ...HOST_KEYS].find((known) => known.toLowerCase() === key.toLowerCase());
  return `typewire has no option ${JSON.stringify(key)}.\n  ${meant ? `Write "${meant}".` : `Its only option is "graph".`}`;
}

/** Reads the plugin's entry in tsconfig.json, or a bundler plugin's options. */
export function readPluginOptions(entry: object = {}): { options: PluginOptions; problems: Problem[] } {
  const problems = Object.entries(entry).flatMap(([key, value]): Problem[] => {
    const message = faultOf(key, value);
    return message ? [{ code: codes.pluginOptions, severity: "error", message }] : [];
  });
  const { graph } = entry as PluginOptions;
  return { options: GRAPH_LEVELS.includes(graph) ? { graph } : {}, problems };
}
