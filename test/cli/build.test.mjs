// test/matrix/build-compilers.test.mjs runs these on the other compilers, and the slower topics on all.
import { buildsReferences, emits, reports, watches } from "./builds.mjs";

describe("typewire build on TypeScript 5.9", () => {
  for (const topic of [emits, reports, watches, buildsReferences]) topic("5.9");
});
