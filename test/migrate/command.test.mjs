// What `typewire migrate` says before it has a library to read. test/matrix/migrate has the tests that need one.
import path from "node:path";
import { expect } from "chai";
import { createProject, packageFolder } from "../support/project.mjs";

const migrate = (project, ...args) =>
  project.node([path.join(packageFolder, "dist/transformer/hosts/cli/main.js"), "migrate", ...args]);
const projectOf = (main) => createProject({ "src/main.ts": main }, { compilerOptions: { types: [] } });

describe("typewire migrate", () => {
  it("has nothing to change in a project with no such library", () => {
    const { status, stdout } = migrate(projectOf("export {};"));
    expect([status, stdout]).to.deep.equal([
      0,
      "No file imports tsyringe, inversify or typedi. There is nothing to change.\n",
    ]);
  });

  it("asks for the library to be installed", () => {
    const { status, stderr } = migrate(projectOf(`import { Service } from "typedi";`));
    expect(stderr).to.include("imports typedi, whose types are not found. Install it first.");
    expect(status).to.equal(2);
  });

  it("lists the comments that an earlier run left", () => {
    const { status, stdout } = migrate(projectOf(`export {};\n  // TODO(typewire): of(): Mend it.\nlet a;`));
    expect([status, stdout.split("\n")[0]]).to.deep.equal([1, "src/main.ts:2 - of(): Mend it."]);
  });

  it("takes what imports connect to the project, lists other programs, and edits no compiled file", () => {
    const uses = `import { Container } from "typedi";\nContainer.set("port", 1);\n`;
    const kept = {
      "examples/demo.ts": uses,
      "tool.mjs": uses,
      "old/main.js": `Object.defineProperty(exports, "__esModule", { value: true });\nrequire("typedi").Container.set("port", 1);\n`,
      "lib/mapped.js": `${uses}//# sourceMappingURL=mapped.js.map\n`,
    };
    const project = projectOf(uses).write({
      "node_modules/typedi/package.json": { name: "typedi", version: "0.10.0", types: "index.d.ts" },
      "node_modules/typedi/index.d.ts":
        "export declare class Container { static set(id: string, value: unknown): void }",
      "test/helper.ts": `import "../src/main.js";\nimport "../lib/mapped.js";\n`,
      "test/main.test.ts": `import "./helper.js";\n${uses}`,
      ...kept,
    });
    const { stdout } = migrate(project, "--force");
    expect(stdout.match(/(?<=^Left )\S+/gm), stdout).to.deep.equal(["examples/demo.ts", "tool.mjs"]);
    for (const [file, text] of Object.entries(kept)) expect(project.read(file), file).to.equal(text);
    expect(project.read("test/main.test.ts")).to.include("injectableValue");
  });

  it("names a tsconfig that is missing or cannot be read", () => {
    const project = projectOf("export {};").write({ "broken.json": "{ nothing" });
    const [missing, broken] = ["absent.json", "broken.json"].map((name) => migrate(project, "-p", name));
    expect(missing.stderr).to.match(/^error: There is no tsconfig file at .*absent.json/);
    expect(broken.stderr).to.match(/^error: .*broken.json cannot be read/);
    expect([missing.status, broken.status]).to.deep.equal([2, 2]);
  });
});
