// The cases through each way of running the plugin inside tsc.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { caseFiles, cases } from "../../support/cases.mjs";
import { createProject, root } from "../../support/project.mjs";
import { compilers, describeOnNode, install, matrixPackage, nodeOf } from "../toolchains.mjs";

const patch3 = path.join(root, "node_modules/ts-patch");
const patch4 = matrixPackage("ts-patch-4");

function tspc(compiler, patch, node) {
  return (project) => {
    install(project, { typescript: compiler });
    const env = { TSP_COMPILER_TS_PATH: compiler, TSP_CACHE_DIR: project.path(".cache") };
    return () => project.node([path.join(patch, "bin/tspc.js")], { node, env });
  };
}

/** `ts-patch install` changes the compiler on disk, so it gets a copy. */
function patchedTsc(compiler, patch, node) {
  return (project) => {
    const copy = project.path("node_modules/typescript");
    fs.cpSync(compiler, copy, { recursive: true, dereference: true });
    const env = { TSP_CACHE_DIR: project.path(".cache") };
    const result = project.node([path.join(patch, "bin/ts-patch.js"), "install", "--dir", copy], { node, env });
    expect(result.status, result.stdout + result.stderr).to.equal(0);
    return () => project.node([path.join(copy, "bin/tsc")], { node, env });
  };
}

/** ttypescript takes the compiler that is installed beside it. */
function ttsc(project) {
  install(project, { typescript: compilers["4.9"] });
  fs.cpSync(path.join(root, "node_modules/ttypescript"), project.path("node_modules/ttypescript"), { recursive: true });
  return () => project.node(["node_modules/ttypescript/bin/tsc"]);
}

const old = {
  compilerOptions: { lib: ["es2022"], experimentalDecorators: true, types: ["node"] },
  plugin: { transformProgram: undefined },
};
const hosts = {
  "tspc on 5.9, without transformProgram": [
    tspc(compilers["5.9"], patch3),
    { plugin: { transformProgram: undefined } },
  ],
  "a patched tsc on 5.9": [patchedTsc(compilers["5.9"], patch3), { type: "module" }],
  "tspc on 6.0": [tspc(compilers["6.0"], patch4, nodeOf(24)), { type: "module" }],
  "a patched tsc on 6.0, without transformProgram": [
    patchedTsc(compilers["6.0"], patch4, nodeOf(24)),
    { plugin: { transformProgram: undefined }, compilerOptions: { experimentalDecorators: true } },
  ],
  "ttypescript on 4.9": [ttsc, old],
  "ttypescript on 4.9, as ES modules and with transformProgram": [ttsc, { ...old, type: "module", plugin: {} }],
};

for (const [title, [prepare, setUp]] of Object.entries(hosts)) {
  // ts-patch 4 needs a later Node.
  describeOnNode(title.includes("6.0") ? 24 : 20, title, () => {
    let project;
    let build;

    before(() => {
      project = createProject(caseFiles, { ...setUp, plugin: { graph: "off", ...setUp.plugin } });
      if (prepare === ttsc) install(project, { "@types/node": matrixPackage("types-node-for-4") });
      build = prepare(project);
    });

    it("runs every case", () => {
      expect(build()).to.deep.equal({ status: 0, stdout: "", stderr: "" });
      // In CommonJS, 4.9 does not hoist an exported function, so that case fails there with or without typewire.
      const hoists = prepare !== ttsc || setUp.type === "module";
      for (const { name, expected } of cases.filter((item) => hoists || item.name !== "circular-imports")) {
        expect(project.node([`dist/${name}/main.js`]), name).to.deep.equal({ status: 0, stdout: expected, stderr: "" });
      }
    });

    it("reports every error and fails", () => {
      const main = `import { inject } from "typewire";\ninject<string>();\ninject<{ a: 1 }>();`;
      project.write({ src: null, "src/main.ts": main });
      const { status, stdout } = build();
      expect(status).to.be.above(0);
      expect(stdout.match(/^\S.*?TS\d+/gm)).to.deep.equal([
        "src/main.ts(2,1): error TS91104",
        "src/main.ts(3,1): error TS91103",
      ]);
    });
  });
}
