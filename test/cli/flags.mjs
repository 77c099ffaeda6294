// `typewire build` with tsc's flags, on one compiler.
import fs from "node:fs";
import { expect } from "chai";
import { app, outputs, projectOn, SMALL, typewire } from "./command.mjs";

const clean = { status: 0, stdout: "", stderr: "" };

export function flags(compiler) {
  it("lets compiler options on the command line win, with paths from the current folder", () => {
    const project = projectOn(compiler, { ...app, "src/extra.js": "export const n = 1;\n" });
    const args = ["--outdir", "out", "--declaration", "--allowJs", "--pretty", "false", "--project=."];
    expect(typewire(project, "build", ...args)).to.deep.equal(clean);
    expect(outputs(project, "out")).to.include.keys("main.js", "main.d.ts", "extra.js", "typewire.json");
    expect(outputs(project)).to.deep.equal({});
    expect(project.node(["out/main.js"]).stdout).to.equal("sqlite\n");
  });

  it("builds the projects that -b names, and leaves --showConfig to tsc", () => {
    const tsconfig = {
      compilerOptions: { ...SMALL, composite: true, module: "nodenext", rootDir: ".", outDir: "lib" },
    };
    const second = { "second/tsconfig.json": tsconfig, "second/index.ts": "export const n = 1;\n" };
    const project = projectOn(compiler, { ...app, ...second });
    const stdout = "Building second/tsconfig.json.\nBuilding tsconfig.json.\n";
    expect(typewire(project, "build", "-b", "second", ".", "-v", "--force")).to.deep.equal({ ...clean, stdout });
    expect(fs.existsSync(project.path("second/lib/index.js"))).to.equal(true);
    expect(project.node(["dist/main.js"]).stdout).to.equal("sqlite\n");
    expect(JSON.parse(typewire(project, "build", "--showConfig").stdout).compilerOptions.strict).to.equal(true);
  });

  it("refuses an unknown flag in the compiler's words, and a source file", () => {
    const project = projectOn(compiler, app);
    const unknown = typewire(project, "build", "--noEmitt");
    expect(unknown).to.include({ status: 1, stdout: "" });
    expect(unknown.stderr).to.match(/^error TS502[35]: Unknown compiler option '--noEmitt'/);
    expect(typewire(project, "build", "src/main.ts").stderr).to.include("main.ts cannot be named");
    expect(outputs(project)).to.deep.equal({});
  });
}
