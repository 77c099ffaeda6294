// The scenarios on the other compilers. `npm test` runs them on 5.9.
import { build, expectOutcome, scenarioProject, scenarios } from "../../support/scenarios.mjs";
import { compilers, install, matrixPackage } from "../toolchains.mjs";
import { typewire } from "../tools.mjs";

/** Node has the symbol, and the library of TypeScript 4.9 does not say so. */
const DISPOSAL = "interface SymbolConstructor { readonly dispose: unique symbol }";

const builds = {
  4.9(scenario) {
    const project = scenarioProject(scenario, { lib: ["es2022", "dom"], experimentalDecorators: true });
    project.write({ "src/disposal.d.ts": DISPOSAL });
    install(project, { "@types/node": matrixPackage("types-node-for-4") });
    return [project, build(project, { typescript: compilers["4.9"] })];
  },
  "6.0"(scenario) {
    const project = scenarioProject(scenario, { experimentalDecorators: true });
    return [project, build(project, { typescript: compilers["6.0"] })];
  },
  7.1(scenario) {
    const project = install(scenarioProject(scenario), { typescript: compilers["7.1"] });
    const { status, stdout, stderr } = project.node(typewire("build"));
    return [
      project,
      status === 0 ? { errors: "", printed: stdout + stderr } : { errors: `exit ${status}\n${stdout}${stderr}` },
    ];
  },
};

for (const [version, built] of Object.entries(builds)) {
  describe(`scenarios on ${version}`, () => {
    for (const scenario of scenarios.filter(({ since }) => since <= Number(version))) {
      it(scenario.title, () => expectOutcome(scenario, ...built(scenario)));
    }
  });
}
