// A small service, and the edits that a day's work makes to it. Each edit is a setting with a few values.

/** By name, the values of each setting. The first is the one that a project starts with. */
export const SETTINGS = {
  /** Inside a function, with the same flow. These keep the length of the file, or change it. */
  rate: ["2", "3", "2 + 10", "/* doubled */ 4"],
  body: ["n * RATE", "Math.max(n, 1) * RATE", "n * RATE + inject<Log>().name.length", "n * RATE * Level.High"],
  reExport: ["Sql", "Memory"],
  inferred: ["Sql", "Memory"],
  qualifier: ['"fast"', '"slow"'],
  paths: ["one", "two"],
  installed: ["Clock", "Timer"],
  level: ["5", "7"],
  extra: [null, "Plugin", "Log"],
};

export const start = () => Object.fromEntries(Object.entries(SETTINGS).map(([name, [first]]) => [name, first]));

const declaring = (name, type) => `import { injectable } from "typewire";
import type { ${type} } from "./types.js";
@injectable export class ${name} implements ${type} { name = "${name}"; }\n`;

export function filesOf(state) {
  const compilerOptions = {
    ...{ target: "es2022", lib: ["es2022"], types: [], module: "nodenext", strict: true, skipLibCheck: true },
    ...{ rootDir: "src", outDir: "dist", incremental: true, paths: { "#port": [`./src/${state.paths}.ts`] } },
    plugins: [{ transform: "typewire/transformer", graph: "strict" }],
  };
  return {
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "node_modules/time/package.json": JSON.stringify({ name: "time", version: "1.0.0", types: "index.d.ts" }),
    "node_modules/time/index.d.ts": `export interface Clock {} export interface Timer {} export { ${state.installed} as Time };`,
    "src/types.ts": `export interface Log { name: string } export interface Plugin { name: string }
export const enum Level { High = ${state.level} }\n`,
    "src/log.ts": declaring("Quiet", "Log"),
    "src/extra.ts": state.extra && declaring("Extra", state.extra),
    "src/stores.ts": `export class Sql { sql = 1 } export class Memory { memory = 1 }\n`,
    "src/barrel.ts": `export type { ${state.reExport} as Store } from "./stores.js";\n`,
    "src/one.ts": `export interface Port {}\n`,
    "src/two.ts": `export interface Port {}\n`,
    "src/constants.ts": `export const QUALIFIER = ${state.qualifier};\n`,
    "src/open.ts": `import { Memory, Sql } from "./stores.js";
export function open() { const stores = [new Sql(), new Memory()] as const; return stores[${+(state.inferred === "Memory")}]; }\n`,
    "src/prices.ts": `import { inject, injectable } from "typewire";
import { Level, type Log } from "./types.js";
const RATE = 10;
export function scaled(n: number): number { return n * ${state.rate}; }
@injectable export class Prices {
  of(n: number): number { return ${state.body}; }
  log(): string { return inject<Log>().name; }
}\n`,
    "src/main.ts": `import { inject, injectableValue, injectMultiple, loadInjectionContainer, typeKey } from "typewire";
import type { Time } from "time"; import type { Port } from "#port";
import type { Store } from "./barrel.js"; import type { Plugin } from "./types.js";
import { QUALIFIER } from "./constants.js"; import { open } from "./open.js"; import { Prices, scaled } from "./prices.js";
declare const console: { log(...items: unknown[]): void };
loadInjectionContainer();
injectableValue<number>(1, { qualifier: "fast" }); injectableValue<number>(2, { qualifier: "slow" });
const prices = inject(Prices);
console.log(scaled(1), prices.of(1), prices.log(), inject<number>(QUALIFIER), injectMultiple<Plugin>({ optional: true }).length);
console.log(typeKey<Store>(), typeKey<Port>(), typeKey<Time>(), typeKey<ReturnType<typeof open>>());\n`,
  };
}
