// The cases of test/cases, through each host. What they print includes type ids, so those are the same everywhere.
import { expect } from "chai";
import { caseFiles, cases } from "../../support/cases.mjs";
import { readFolder } from "../../support/project.mjs";
import { itOnNode } from "../toolchains.mjs";
import { bin, bundlers, succeeded, toolProject, typewire, withTsNode } from "../tools.mjs";

// One process runs them all in turn, since a loader opens the project anew in each process.
const RUN = `
  import { resetInjectionContainer } from "typewire/testing";
  export async function runCases() {
    ${cases
      .map(({ name }) => `console.log("# ${name}"); await import("./${name}/main.js"); await settled();`)
      .join("\n")}
  }
  async function settled() {
    await new Promise((resolve) => setTimeout(resolve));
    resetInjectionContainer();
  }`;

const TEST = `
  import { writeFileSync } from "node:fs";
  import { format } from "node:util";
  import { runCases } from "./run.js";
  declare const test: (name: string, body: () => unknown, timeout: number) => void;
  test("the cases", async () => {
    let printed = "";
    console.log = (...values) => void (printed += format(...values) + "\\n");
    await runCases();
    writeFileSync("printed.txt", printed);
  }, 200_000);`;

const files = {
  ...caseFiles,
  "src/run.ts": RUN,
  "src/main.ts": `import { runCases } from "./run.js";\nvoid runCases();`,
  "src/all.test.ts": TEST,
};

const expected = cases.map(({ name, expected }) => `# ${name}\n${expected}`).join("");

const built = (build) => (project) => (succeeded(build(project)), succeeded(project.start(["dist/main.js"])));
const tested = (args) => (project) => (succeeded(project.start(args(project))), project.read("printed.txt"));

const hosts = {
  ...Object.fromEntries(Object.entries(bundlers).map(([name, build]) => [name, built(build)])),
  "typewire build": built((project) => project.start(typewire("build"))),
  register: (project) => succeeded(project.start(["--import", "typewire/register", "src/main.ts"])),
  vitest: tested((project) => [bin(project, "vitest"), "run", "--globals", "src/all.test.ts"]),
  jest: tested((project) => [bin(project, "jest"), "--cacheDirectory=.cache", "src/all.test.ts"]),
  "ts-node": (project) => succeeded(withTsNode(project).start([bin(project, "ts-node"), "src/main.ts"])),
};

// Vite leaves standard decorators as they are, and one case has a decorator of its own.
const LEGACY = { compilerOptions: { experimentalDecorators: true } };
const CJS = { type: "commonjs" };

/** Each host meets each compiler that it can run on, and more than one version of Node. */
const runs = [
  ["typewire build", "5.9", 24],
  ["typewire build", "6.0", 20, CJS],
  ["typewire build", "7.1", 20],
  ["vite", "5.9", 20, LEGACY],
  ["vite", "6.0", 24, LEGACY],
  ["vite", "7.1", 24, LEGACY],
  ["rollup", "5.9", 20],
  ["rollup", "6.0", 24],
  ["rollup", "7.1", 20],
  ["esbuild", "5.9", 24],
  ["esbuild", "6.0", 20],
  ["esbuild", "7.1", 20],
  ["webpack", "5.9", 20],
  ["webpack", "6.0", 24, CJS],
  ["webpack", "7.1", 24],
  ["register", "5.9", 20],
  ["register", "5.9", 24, CJS],
  ["register", "6.0", 22, CJS],
  ["register", "7.1", 20, CJS],
  ["register", "7.1", 24],
  ["vitest", "5.9", 20, LEGACY],
  ["vitest", "6.0", 24, LEGACY],
  ["vitest", "7.1", 24, LEGACY],
  ["jest", "5.9", 20, { ...CJS, compilerOptions: { module: "commonjs", esModuleInterop: true } }],
  ["jest", "6.0", 24, { ...CJS, compilerOptions: { module: "commonjs", isolatedModules: true } }],
  ["ts-node", "5.9", 20, { ...CJS, compilerOptions: { module: "commonjs", esModuleInterop: true } }],
  ["ts-node", "6.0", 24, { ...CJS, compilerOptions: { module: "commonjs" } }],
];

describe("the cases", () => {
  for (const [host, compiler, node, options] of runs) {
    itOnNode(node, `print the same through ${host} on TypeScript ${compiler} and Node ${node}`, () => {
      const project = toolProject(files, { compiler, node, plugin: { graph: "off" }, ...options });
      expect(hosts[host](project)).to.equal(expected);
    });
  }
});

describe("a library built on TypeScript 5.9", () => {
  it("provides to, and asks of, an app built on 7.1", () => {
    const library = toolProject(
      {
        "package.json": { name: "greeting", version: "1.0.0", type: "module", exports: "./dist/index.js" },
        "src/index.ts": `export type { Audience } from "./audience.js";\nexport * from "./greeter.js";`,
        "src/audience.ts": "export interface Audience { name: string }",
        "src/greeter.ts": `import { injectable } from "typewire";
          import type { Audience } from "./audience.js";
          export interface Greeter { greet(): string }
          @injectable
          export class Polite implements Greeter {
            constructor(private readonly audience: Audience) {}
            greet() { return "Hello, " + this.audience.name; }
          }`,
      },
      { compilerOptions: { declaration: true } },
    );
    succeeded(library.tspc());
    const published = Object.entries(readFolder(library.path("dist"))).map(([name, text]) => [`dist/${name}`, text]);
    published.push(["package.json", library.read("package.json")]);

    const app = toolProject(
      {
        ...Object.fromEntries(published.map(([name, text]) => [`node_modules/greeting/${name}`, text])),
        "src/main.ts": `import { inject, injectableValue, loadInjectionContainer } from "typewire";
          import "greeting";
          import type { Audience, Greeter } from "greeting";
          injectableValue<Audience>({ name: "world" });
          loadInjectionContainer();
          console.log(inject<Greeter>().greet());`,
      },
      { compiler: "7.1" },
    );
    for (const host of ["typewire build", "esbuild", "register"])
      expect(hosts[host](app), host).to.equal("Hello, world\n");
  });
});
