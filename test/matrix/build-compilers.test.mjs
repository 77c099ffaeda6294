import * as topics from "../cli/builds.mjs";

const { buildsIncrementally, emits, emitsOtherLayouts, failsAsTsc, watches, watchesReferences } = topics;

const plan = {
  4.9: [emits, buildsIncrementally],
  // test/cli has the rest.
  5.9: [emitsOtherLayouts, failsAsTsc, buildsIncrementally, watchesReferences],
  "6.0": [emits, topics.reports, buildsIncrementally, watches, topics.buildsReferences],
  7.1: Object.values(topics),
};

for (const [compiler, chosen] of Object.entries(plan)) {
  describe(`typewire build on TypeScript ${compiler}`, () => {
    for (const topic of chosen) topic(compiler);
  });
}
