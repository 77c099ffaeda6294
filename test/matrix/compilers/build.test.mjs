import * as topics from "../../cli/builds.mjs";
import { flags } from "../../cli/flags.mjs";

const { buildsIncrementally, buildsReferences, emits, reports, watches } = topics;

const plan = {
  4.9: [emits, buildsIncrementally, flags],
  // test/cli has the rest.
  5.9: Object.values(topics).filter((topic) => topic !== emits && topic !== watches),
  "6.0": [emits, reports, buildsIncrementally, watches, buildsReferences],
  7.1: [...Object.values(topics), flags],
};

for (const [compiler, chosen] of Object.entries(plan)) {
  describe(`typewire build on TypeScript ${compiler}`, () => {
    for (const topic of chosen) topic(compiler);
  });
}
