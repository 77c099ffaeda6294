// Each way of building again, with and without isolatedModules. REBUILD_SEEDS=20 tries more sequences of edits.
import { builders } from "../../rebuilds/builders.mjs";
import { expectFreshRebuilds } from "../../rebuilds/compare.mjs";

const seeds = Number(process.env.REBUILD_SEEDS ?? 1);

describe("after random edits, output and errors equal those of a clean build", () => {
  let seed = 100;
  for (const mode of Object.keys(builders)) {
    for (const isolatedModules of [false, true]) {
      for (let run = 0; run < seeds; run++) {
        // With declarations tsc knows more of what has changed, and there is a manifest.
        const declarations = (run % 2 === 0) === isolatedModules;
        const more = mode === "-b" ? { composite: declarations, incremental: true } : { declaration: declarations };
        const settings = { mode, compilerOptions: { isolatedModules, ...more }, seed: seed++ };
        it(`${mode} with ${JSON.stringify(settings.compilerOptions)}, seed ${settings.seed}`, () => {
          expectFreshRebuilds(settings);
        });
      }
    }
  }
});
