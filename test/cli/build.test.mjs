// test/matrix/compilers/build.test.mjs runs these on the other compilers, and the slower topics on all.
import { emits, watches } from "./builds.mjs";
import { flags } from "./flags.mjs";

describe("typewire build on TypeScript 5.9", () => {
  for (const topic of [emits, watches, flags]) topic("5.9");
});
