import { expect } from "chai";
import { createProject } from "../../support/project.mjs";

describe("the declarations of typewire/http", () => {
  it("compiles in a project that has no types for Node", () => {
    const source = `import { honoScope } from "typewire/http"; export const middleware = honoScope();`;
    const compilerOptions = { types: [], lib: ["es2022", "dom"], skipLibCheck: false, typeRoots: [] };
    expect(createProject({ "src/main.ts": source }, { compilerOptions }).compile()).to.deep.equal([]);
  });
});
