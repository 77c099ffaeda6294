import { staysFresh, survives } from "../../cache/caching.mjs";

describe("the cache on TypeScript 7.1", () => {
  for (const topic of [staysFresh, survives]) topic("7.1");
});
