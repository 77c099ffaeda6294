import { expect } from "chai";
import { caseFiles, cases } from "../support/cases.mjs";
import { createProject } from "../support/project.mjs";

const setUps = {
  "as ES modules, with standard decorators and verbatimModuleSyntax": {
    type: "module",
    compilerOptions: { verbatimModuleSyntax: true, useDefineForClassFields: true },
  },
  "as CommonJS, with legacy decorators, isolatedModules and assigned fields": {
    compilerOptions: { experimentalDecorators: true, isolatedModules: true, useDefineForClassFields: false },
  },
  "as CommonJS for ES2015, with standard decorators and no comments": {
    compilerOptions: { target: "es2015", module: "commonjs", esModuleInterop: true, removeComments: true },
  },
};

for (const [title, setUp] of Object.entries(setUps)) {
  describe(`the cases ${title}`, () => {
    let project;

    before(() => {
      project = createProject(caseFiles, { ...setUp, plugin: { graph: "off" } });
      expect(project.compile()).to.deep.equal([]);
    });

    for (const { name, expected } of cases) {
      it(name, () => {
        expect(project.node([`dist/${name}/main.js`])).to.deep.equal({ status: 0, stdout: expected, stderr: "" });
      });
    }
  });
}
