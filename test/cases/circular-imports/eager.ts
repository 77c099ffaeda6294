import { ask } from "./main.js";

// main.ts has not started to run yet.
export const early = ask();
