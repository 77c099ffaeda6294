import { build, expectOutcome, scenarioProject, scenarios } from "../support/scenarios.mjs";

describe("scenarios", () => {
  for (const scenario of scenarios) {
    it(scenario.title, () => {
      const project = scenarioProject(scenario);
      expectOutcome(scenario, project, build(project));
    });
  }
});
