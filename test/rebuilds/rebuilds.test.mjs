// More seeds, every pairing of options and the real commands are in test/matrix/rebuilds-*.test.mjs.
import { expect } from "chai";
import { Project, scratchFolder } from "../support/project.mjs";
import { builders } from "./builders.mjs";
import { expectFreshRebuilds } from "./compare.mjs";
import { applyEdit, difference, filesOf, START } from "./edits.mjs";

describe("a rebuild", () => {
  it("equals a clean build after each of a series of random edits under --watch", () => {
    expectFreshRebuilds({ mode: "--watch", compilerOptions: { declaration: true }, seed: 1 });
  });

  it("emits the same files as stock tsc after an edit that changes no wiring", () => {
    const edits = [
      ["changeBody", "base"],
      ["changeBody", 1],
      ["changeBody", "make"],
      ["shiftLines", "src/main.ts"],
    ];
    const [ours, stock] = [{}, { plugins: [] }].map((options) => {
      const files = (state) => filesOf(state, { declaration: true, ...options });
      const rebuild = builders["--watch"](new Project(scratchFolder()));
      rebuild(files(START));
      let state = START;
      return edits.map((edit) => rebuild(difference(files(state), files((state = applyEdit(state, edit))))).written);
    });
    expect(ours).to.deep.equal(stock);
    expect(ours[0]).to.deep.equal(["dist/base.d.ts", "dist/base.js"]);
  });
});
