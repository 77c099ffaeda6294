import { createProject } from "../support/project.mjs";
import { holdToTheChecker } from "./spellings.mjs";

describe("the spellings of a type", () => {
  it("meet exactly where the checker takes them for one type", () => {
    holdToTheChecker((text) => createProject({ "src/main.ts": text }).run(), { seed: 12, numRuns: 3, size: 20 });
  });
});
