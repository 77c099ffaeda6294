import { expect } from "chai";
import { createProject, readFolder } from "../support/project.mjs";

const typewire = `import { inject, injectableValue, loadInjectionContainer } from "typewire";\n`;

describe("the order of a program that uses a library", () => {
  let project;

  before(() => {
    const library = createProject(
      {
        "package.json": { name: "kit", type: "module", exports: { ".": "./dist/index.js", "./*": "./dist/*.js" } },
        "src/index.ts": `export type { Clock, Log } from "./types.js";\nexport { banner, Router } from "./router.js";`,
        "src/types.ts": "export interface Log { name: string }\nexport interface Clock { now: number }",
        "src/router.ts": `${typewire}import type { Log } from "./types.js";
          const name = () => inject<Log>().name;
          export const banner = () => name();
          export class Router { describe() { return name(); } }`,
        "src/clock.ts": `${typewire}import type { Clock } from "./types.js";\ninjectableValue<Clock>({ now: 7 });`,
        "src/eager.ts": `import { banner } from "./router.js";\nexport const title = banner();`,
      },
      { compilerOptions: { declaration: true } },
    );
    expect(library.compile()).to.deep.equal([]);
    const installed = Object.entries(readFolder(library.directory)).filter(([name]) => !/^(src|tsconfig)/.test(name));
    const entry = (from) =>
      `${typewire}import { seen } from "./${from}.js";\nloadInjectionContainer("./lib");\nconsole.log(seen);`;
    project = createProject(
      {
        ...Object.fromEntries(installed.map(([name, text]) => [`node_modules/kit/${name}`, text])),
        "src/lib/log.ts": `${typewire}import "kit/clock";\nimport type { Log } from "kit";\ninjectableValue<Log>({ name: "log" });`,
        "src/calls.ts": `import { banner } from "kit";\nexport const seen = banner();`,
        "src/builds.ts": `import { Router } from "kit";\nexport const seen = new Router().describe();`,
        "src/imports.ts": `export { title as seen } from "kit/eager";`,
        "src/asks.ts": `${typewire}import type { Clock } from "kit";\nexport const seen = inject<Clock>().now;`,
        ...Object.fromEntries(
          ["calls", "builds", "imports", "asks"].map((name) => [`src/main-${name}.ts`, entry(name)]),
        ),
      },
      { type: "module", plugin: { graph: "strict" } },
    );
    expect(project.compile()).to.deep.equal([]);
  });

  for (const [name, title, stdout] of [
    ["calls", "serves the requests of a function that it calls", "log\n"],
    ["builds", "serves the requests of a method that it calls", "log\n"],
    ["imports", "serves the requests that the library makes while it is evaluated", "log\n"],
    ["asks", "has the library's providers evaluated first", "7\n"],
  ]) {
    it(title, () => expect(project.node([`dist/main-${name}.js`])).to.deep.equal({ status: 0, stdout, stderr: "" }));
  }
});
