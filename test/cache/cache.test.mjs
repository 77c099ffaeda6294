// test/matrix/compilers/cache.test.mjs runs these on TypeScript 7.1.
import { staysFresh } from "./caching.mjs";

describe("the cache on TypeScript 5.9", () => staysFresh("5.9"));
