// `typewire build`, `tspc` and typewire/register on Windows. Debian's Wine cannot start TypeScript 7, so this is 5.9.
import { expect } from "chai";
import { readFolder } from "../../support/project.mjs";
import { toolbox, unmet } from "../tools.mjs";
import { describeOnWindows } from "./wine.mjs";

const TYPEWIRE = "../node_modules/typewire/dist/transformer/hosts/cli/main.js";
const TSPC = "../node_modules/ts-patch/bin/tspc.js";
const PRINTED = { status: 0, printed: "app/one#Tool Hammer\n" };

const app = (type) => ({
  ...Object.fromEntries(Object.entries(toolbox).map(([name, text]) => [name, text.replaceAll("\n", "\r\n")])),
  "src/console.d.ts": "declare const console: { log(text: string): void };",
  "package.json": { name: "app", type },
  "tsconfig.json": {
    compilerOptions: {
      target: "es2022",
      lib: ["es2022"],
      types: [],
      module: "nodenext",
      strict: true,
      skipLibCheck: true,
      declaration: true,
      sourceMap: true,
      rootDir: "src",
      outDir: "dist",
      plugins: [{ transform: "typewire/transformer", transformProgram: true, graph: "strict" }],
    },
    include: ["src"],
  },
});

describeOnWindows("on Windows", (windows) => {
  for (const [name, ...command] of [
    ["typewire build", TYPEWIRE, "build"],
    ["tspc", TSPC],
  ]) {
    it(`${name} writes the bytes that it writes on Linux, and they run`, () => {
      const project = windows.project(app("module"));
      expect(project.node(command)).to.include({ status: 0, stdout: "" });
      const onLinux = readFolder(project.path("dist"));
      project.write({ dist: null });
      expect(project.onWindows(...command, "-p", ".\\tsconfig.json")).to.deep.equal({ status: 0, printed: "" });
      expect(readFolder(project.path("dist"))).to.deep.equal(onLinux);
      expect(project.onWindows("dist\\main.js")).to.deep.equal(PRINTED);
    });

    it(`${name} reports a wiring error at its place`, () => {
      const { status, printed } = windows
        .project({ ...app("commonjs"), "src/ask.ts": unmet.text })
        .onWindows(...command);
      expect(printed).to.match(/^src\/ask\.ts\(3,\d+\): error TS91001: Nothing provides Absent/);
      expect(status).to.not.equal(0);
    });
  }

  for (const type of ["module", "commonjs"]) {
    it(`typewire/register runs a package of type ${type}, and stops at a wiring error`, () => {
      const project = windows.project(app(type));
      const run = () => project.onWindows("--import", "typewire/register", "src\\main.ts");
      expect(run()).to.deep.equal(PRINTED);
      project.write({ "src/ask.ts": unmet.text });
      const { status, printed } = run();
      expect(printed).to.match(unmet.error);
      expect(status).to.equal(1);
    });
  }

  it("typewire/register takes a path in another case for the same file", () => {
    const project = windows.project(app("module"));
    const main = `c:\\my projects\\${project.directory.split("/").at(-1)}\\SRC\\main.ts`;
    expect(project.onWindows("--import", "typewire/register", main)).to.deep.equal(PRINTED);
  });

  it("typewire init mends the scripts that typewire check reports", () => {
    const scripts = { build: "tsc -p .\\tsconfig.json", dev: "tsx src\\main", test: "vitest -c config\\tests.mjs" };
    const files = { "package.json": { name: "app", scripts }, "config/tests.mjs": "export default {};\r\n" };
    const project = windows.project({ ...app("commonjs"), ...files });
    expect(project.onWindows(TYPEWIRE, "check").printed).to.include("Checked 1 injectable: 2 errors, 1 warning.");
    expect(project.onWindows(TYPEWIRE, "init").status).to.equal(0);
    expect(JSON.parse(project.read("package.json")).scripts).to.deep.equal({
      ...scripts,
      build: "typewire build -p .\\tsconfig.json",
      dev: "node --import typewire/register src/main.ts",
    });
    expect(project.read("config/tests.mjs")).to.include('"typewire/vite";\r\n');
  });
});
