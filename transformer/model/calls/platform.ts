// What the functions of the language, of Node and of other packages do with their arguments. The compiler does not read
// their code. These tables never apply to a function or a method that is known to be the project's own.

/** The methods of arrays, maps, sets and iterators that run a callback before they return. */
export const RUNS_CALLBACK: ReadonlySet<string> = new Set([
  ...["forEach", "map", "flatMap", "filter", "reduce", "reduceRight", "some", "every"],
  ...["find", "findLast", "findIndex", "findLastIndex", "sort", "toSorted"],
]);

/** Those, and the other functions of the language and of typewire that do. */
export const RUNS_ARGUMENT: ReadonlySet<string> = new Set([
  ...RUNS_CALLBACK,
  ...["Promise", "from", "replace", "replaceAll", "groupBy", "withScope", "isolate", "run", "invoke", "construct"],
]);

/** Helper libraries have such functions. Another package's function of the same name may run its argument later. */
export const MAY_RUN_ARGUMENT =
  /^(each|forOwn|forIn|times|tap|pipe|(map|key|sort|pick|omit|uniq|sum)(Values|Keys|By))$/;

/** The methods by which a collection or an emitter keeps what it is given. */
export const STORES_ARGUMENT: ReadonlySet<string> = new Set([
  ...["push", "unshift", "set", "add", "assign"],
  ...["on", "once", "addListener", "prependListener", "addEventListener"],
]);

/** The methods by which an emitter calls what it keeps. */
export const CALLS_STORED: ReadonlySet<string> = new Set(["emit", "dispatchEvent"]);

/** The functions of `Object` and `Reflect` that install accessors. They take one descriptor, or a table of them. */
export const TAKES_DESCRIPTORS: ReadonlyMap<string, { position: number; table: boolean }> = new Map([
  ["Object.defineProperty", { position: 2, table: false }],
  ["Reflect.defineProperty", { position: 2, table: false }],
  ["Object.defineProperties", { position: 1, table: true }],
  ["Object.create", { position: 1, table: true }],
]);

export const ENVIRONMENT: readonly string[] = ["process", "env"];

const ENV_FILE_READER = /^(dotenv(-flow|-expand|-safe)?|@dotenvx\/dotenvx)(\/config)?$/;

/** Whether evaluating a package's module sets variables, as `dotenv/config` does. */
export function setsEnvironment(specifier: string): boolean {
  return specifier.endsWith("/config") && ENV_FILE_READER.test(specifier);
}

/** What a call of a package's function does to `process.env`. `path` starts with the package. */
export function environmentAccess(path: readonly string[]): "read" | "write" | undefined {
  const name = path[path.length - 1];
  if (name === "loadEnvFile" || (name !== "parse" && ENV_FILE_READER.test(path[0]))) return "write";
  return path[0] === "typewire/config" || path[0] === "envalid" ? "read" : undefined;
}
