import { describePrograms, value } from "./programs.mjs";

const log = value("Log", "log");
const asks = "export const seen = inject<Log>().name;";
const main = `import { seen } from "./routes.js";\nloadInjectionContainer("./lib");\nconsole.log(seen);`;
const served = (routes, more = {}) => ({ files: { main, routes, "lib/log": log, ...more }, prints: { main: "log" } });

describePrograms(
  "a request that runs while its module is evaluated",
  {
    "is served through a namespace, a barrel, a static method and a base class": served(
      `import * as all from "./barrel.js";\nexport const seen = all.Renamed.make().name;`,
      {
        barrel: `export { Sub as Renamed } from "./sub.js";`,
        sub: `import Base from "./base.js";\nexport class Sub extends Base { static make() { return new Sub(); } }`,
        base: "export default class { name = inject<Log>().name; }",
      },
    ),
    "is served through a method of an injected interface, and a getter": served(
      "export const seen = inject<Task>().run();\nexport interface Task { run(): string }",
      {
        "lib/a-task": `import type { Task } from "../routes.js";
          @injectable export class Chore implements Task { get log() { return inject<Log>(); } run() { return this.log.name; } }`,
      },
    ),
    "is served in a callback of the project's own function, an autowired default and a `when`": served(
      `import type { Autowired } from "typewire";
      const twice = (work: () => string) => work();
      const name = autowired((job?: Autowired<Job>) => job!.name);
      export const seen = twice(() => name());`,
      { "lib/a-job": value("Job", "log", "{ when: () => inject<Log>().name === 'log' }") },
    ),
    "is served by a generic injectable, its wrapper and an alias": {
      files: {
        main,
        routes: `export interface Box<T> { name: string }\nexport interface Named { name: string }
          export const seen = inject<Box<Job>>().name + inject<Named>().name;`,
        "lib/a": `import type { Box } from "../routes.js";\n@injectable export class Plain<T> implements Box<T> { name = "box"; }`,
        "lib/b": `import type { Box } from "../routes.js";
          @injectable({ wraps: true }) export class Outer implements Box<Job> { name: string; constructor(inner: Box<Job>) { this.name = "(" + inner.name + ")"; } }`,
        "lib/c": `import type { Named } from "../routes.js";\ninjectableAlias<Named, Log>();`,
        "lib/log": log,
      },
      prints: { main: "(box)log" },
    },
    "is served by a function that another module calls": {
      files: {
        main: `import { seen } from "./routes.js";\nimport "./setup.js";\nconsole.log(seen);`,
        routes: asks,
        setup: `function register() { ${log} }\nregister();`,
      },
      prints: { main: "log" },
    },
    "moves nothing where the order already works, or for a handler that runs later": {
      files: {
        main: `import "./routes.js";\nloadInjectionContainer("./lib");`,
        routes: `setTimeout(() => console.log(inject<Log>().name));\nconsole.log("routes");`,
        "lib/a": `${value("Job", "job")} console.log("a");`,
        "lib/b": `${log} console.log("b");`,
        "lib/c": `${value("Job", "job")} console.log("c", inject<Log>().name);`,
      },
      prints: { main: "routes\na\nb\nc log\nlog" },
    },
    "leaves a later list in its order": {
      files: {
        main: `${main}\nconsole.log(injectMultiple<Log>().map(({ name }) => name).join());`,
        routes: asks,
        "lib/a": value("Log", "a"),
        "lib/b": value("Log", "b", "{ primary: true }"),
        "lib/c": value("Log", "c"),
      },
      prints: { main: "b\na,b,c" },
    },
    "is served by a load behind a guard that throws, in a `try` in a function": {
      files: {
        main: `import { seen } from "./routes.js";
          async function main() {
            if (!process.argv.length) throw new Error("no arguments");
            try { loadInjectionContainer("./lib"); console.log(seen); } catch {}
          }
          void main();`,
        routes: asks,
        "lib/log": log,
      },
      prints: { main: "log" },
    },
    "leaves the imports for an effect ahead of its provider": {
      files: {
        main: `import { seen } from "./app.js";\nimport "./late.js";\nloadInjectionContainer("./lib");\nconsole.log(seen);`,
        app: `import "set-colour";\nimport { set } from "./config.js";\nexport { seen } from "./routes.js";\nset;`,
        config: `process.env.SIZE = "big";\nexport const set = true;`,
        late: `process.env.SHAPE = "box";`,
        routes: asks,
        "lib/log": "injectableValue<Log>({ name: [process.env.SIZE, process.env.COLOUR, process.env.SHAPE].join() });",
      },
      prints: { main: "big,red,box" },
    },
    "gets the provider of whichever entry or test imports it": {
      files: {
        main,
        worker: main.replace("./lib", "./other"),
        "routes.test": `import { seen } from "./routes.js";\nimport "./__mocks__/log.js";\nconsole.log(seen);`,
        routes: asks,
        "lib/log": log,
        "other/log": value("Log", "other"),
        "__mocks__/log": value("Log", "mock"),
      },
      prints: { main: "log", worker: "other", "routes.test": "mock" },
    },
    "is served by a provider that imports it through a barrel": served(`${asks}\nexport const path = () => "/";`, {
      index: `export * from "./routes.js";`,
      "lib/log": `import { path } from "../index.js";\nexport const home = () => path();\n${log}`,
    }),
    "is served where modules that need each other also import each other the wrong way round": {
      files: {
        main,
        unused: `export * from "./routes.js";`,
        routes: `import { link } from "./lib/job.js";\nexport const back = () => link;\nexport const seen = inject<Job>().name;`,
        "lib/job": `import { home } from "./log.js";\nexport const link = () => home;\ninjectableValue<Job>(inject<Log>());`,
        "lib/log": `import { back } from "../routes.js";\nexport const home = (): unknown => back;\n${log}`,
      },
      prints: { main: "log" },
    },
    "sees the default namespace of a load that has not run": {
      files: {
        main: `import { seen } from "./routes.js";\nloadInjectionContainer("./lib");
          loadInjectionContainer("./eu", { defaultNamespace: "eu" });\nconsole.log(seen);`,
        routes: `export const seen = inject<Log>({ namespace: "eu" }).name + " " + inject<Log>().name;`,
        "lib/log": log,
        "eu/log": value("Log", "eu"),
      },
      prints: { main: "eu log" },
    },
    "waits for a provider that awaits": {
      only: "module",
      ...served(asks, { "lib/log": `await new Promise((done) => setTimeout(done, 5));\n${log}` }),
    },
    "is served above the import of its provider": {
      files: { main: `console.log(inject<Log>().name);\nimport "./log.js";`, log },
      prints: { main: "log" },
    },
    "is served by a declaration above the import of its module": {
      only: "commonjs",
      files: { main: `${log}\nimport { seen } from "./routes.js";\nconsole.log(seen);`, routes: asks },
      prints: { main: "log" },
    },
    "fails the build where only the entry declares the provider": {
      files: {
        main: `import { seen } from "./routes.js";\n${log}\nconsole.log(seen);`,
        routes: `const get = () => inject<Log>();\nexport const seen = get();`,
      },
      findings: [
        [
          "routes.ts:2 error TS91012",
          "Log is asked for before Log (main.ts:2) is declared.",
          "through get",
          "a file of its own",
        ],
      ],
    },
    "only warns where it would get a shorter list, or stands under a condition": {
      files: {
        main: `${value("Job", "a")}\nconsole.log(injectMultiple<Job>().length);\nif (process.env.X) inject<Log>();\n${value("Job", "b")}\n${log}`,
      },
      findings: [["main.ts:2 warning TS91012", "above this line"], ["main.ts:3 warning TS91012"]],
      prints: { main: "1" },
    },
    "may ask whether to declare": {
      files: { main: `if (!inject<Log>({ optional: true })) ${log}\nconsole.log(inject<Log>().name);` },
      prints: { main: "log" },
    },
    "fails the build where a loaded class extends a class of the loading file": {
      files: {
        main: `export abstract class Command {}\nloadInjectionContainer("./lib");`,
        "lib/hello": `import { Command } from "../main.js";\n@injectable export class Hello extends Command {}`,
        "lib/bye": `import { Command } from "../main.js";\n@injectable export class Bye { is = (item: unknown) => item instanceof Command; }`,
      },
      findings: [["lib/hello.ts:2 error TS91013", "Command is read before main.ts has given it a value."]],
    },
    "is an error for a constant of the loading file only where reading it throws": {
      files: {
        main: `export const GROUP = "nightly";\nloadInjectionContainer("./lib");`,
        "lib/job": `import { GROUP } from "../main.js";\n${value("Job", "job", "{ group: GROUP }")}`,
      },
      findings: {
        module: [["lib/job.ts:2 error TS91013", "GROUP"]],
        commonjs: [["lib/job.ts:2 warning TS91013", "GROUP"]],
      },
    },
  },
  {
    "node_modules/set-colour/package.json": { name: "set-colour" },
    "node_modules/set-colour/index.js": `process.env.COLOUR = "red";`,
  },
);
