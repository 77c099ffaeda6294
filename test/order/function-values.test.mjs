import { describePrograms, value } from "./programs.mjs";

const main = `import { seen } from "./routes.js";\nloadInjectionContainer("./lib");\nconsole.log(seen);`;
const ask = "inject<Log>().name";
const once = "export const once = <T>(make: () => T) => { let made: T | undefined; return () => (made ??= make()); };";

/** `routes` makes the request while it is evaluated, and `helper` is a file that it imports. */
const WAYS = {
  "a curried function": [`const named = (p: string) => () => p + ${ask};\nexport const seen = named("")();`],
  "a function that remembers": [
    `import { name } from "./helper.js";\nexport const seen = name();`,
    `${once}\nexport const name = once(() => ${ask});`,
  ],
  "a list of functions": [`const steps = [() => ${ask}];\nexport const seen = steps.map((step) => step()).join();`],
  "a list of classes": [
    `import { Page } from "./helper.js";\nexport const seen = [Page].map((Made) => new Made().name).join();`,
    `export class Page { name = ${ask}; }`,
  ],
  "a map of functions": [
    `import { table } from "./helper.js";\nexport const seen = table.get("a")!();`,
    `export const table = new Map<string, () => string>();\ntable.set("a", () => ${ask});`,
  ],
  "each export of a module": [
    `import * as all from "./helper.js";\nexport const seen = Object.values(all).map((make) => make()).join();`,
    `export function name() { return ${ask}; }`,
  ],
  "a decorator with arguments": [
    `let found = "";\nconst mark = (p: string) => (..._: unknown[]) => { found = p + ${ask}; };
    @mark("") class Page {}\nexport const seen = found;`,
  ],
  "a mixin": [
    `import { Logged } from "./helper.js";\nclass Page extends Logged(class {}) {}\nexport const seen = new Page().name;`,
    `export const Logged = <B extends new (...args: any[]) => object>(Base: B) => class extends Base { name = ${ask}; };`,
  ],
  "a bound method": [
    `class Page { name() { return ${ask}; } }\nconst page = new Page();
    const name = page.name.bind(page);\nexport const seen = name();`,
  ],
  "a property that holds a function": [
    `import { name } from "./helper.js";\nconst hooks = { start: name };\nexport const seen = hooks.start();`,
    `export const name = () => ${ask};`,
  ],
  "a destructured getter": [`const deps = { get name() { return ${ask}; } };\nexport const { name: seen } = deps;`],
  "`new this` in a static method": [
    `class Base { static make() { return new this() as Page; } }\nclass Page extends Base { name = ${ask}; }
    export const seen = Page.make().name;`,
  ],
  "a function of a namespace": [
    `namespace Names { export function own() { return ${ask}; } }\nexport const seen = Names.own();`,
  ],
  "a proxy": [`const log = new Proxy({} as Log, { get: () => ${ask} });\nexport const seen = log.name;`],
  "one of two functions": [
    `const a = () => ${ask};\nconst b = () => "b";\nexport const seen = (process.env.B ? b : a)();`,
  ],
  "an iterator": [
    `class Names { *[Symbol.iterator]() { yield ${ask}; } }\nexport const seen = [...new Names()].join();`,
  ],
  "a method whose name is computed": [
    `class Page { get() { return ${ask}; } }\nconst page = new Page();
    export const seen = (["get"] as const).map((verb) => page[verb]()).join();`,
  ],
  "a setter": [
    `class Page { name = ""; set title(text: string) { this.name = text + ${ask}; } }
    const page = new Page();\npage.title = "";\nexport const seen = page.name;`,
  ],
  "an injected function": [
    `export type Namer = () => string;\ninjectableValue<Namer>(() => ${ask});\nexport const seen = inject<Namer>()();`,
  ],
};

/** The same where `routes` requires `helper`. */
const REQUIRED = {
  "the top level of a required module": [`export const { seen } = require("./helper");`, `export const seen = ${ask};`],
  "a function of a required module": [
    `function mount() { const { name } = require("./helper"); return name(); }\nexport const seen = mount();`,
    `export const name = () => ${ask};`,
  ],
  "a required module that is a function": [`export const seen = require("./helper")();`, `export = () => ${ask};`],
  "`import = require` of a function": [
    `import name = require("./helper");\nexport const seen = name();`,
    `function name() { return ${ask}; }\nexport = name;`,
  ],
};

describePrograms("a request at module level that no call names", {
  ...Object.fromEntries(
    Object.entries({ ...WAYS, ...REQUIRED }).map(([way, [routes, helper = "export {};"]]) => [
      `is served through ${way}`,
      {
        files: { main, routes, helper, "lib/log": value("Log", "log") },
        prints: { main: "log" },
        only: way in REQUIRED ? "commonjs" : undefined,
      },
    ]),
  ),
  "moves nothing for a function that only a global is given": {
    files: {
      main: `import "./routes.js";\nloadInjectionContainer("./lib");`,
      routes: `setTimeout(() => console.log(${ask}));\n[() => console.log("routes")][0]();`,
      "lib/log": `${value("Log", "log")} console.log("lib");`,
    },
    prints: { main: "routes\nlib\nlog" },
  },
});
