// As warm.mjs, for the program of generics and wrappers.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { compositions } from "../programs/compositions.mjs";
import { nanosecondsOf, sample } from "./timing.mjs";

const [main, ...ids] = process.argv.slice(2);
const { runners } = await import(pathToFileURL(main));

const checker =
  ({ gives, shared }) =>
  (kept) => {
    for (const result of kept) assert.equal(result.describe(), gives);
    assert.equal(new Set(kept).size, shared ? 1 : kept.length);
  };

for (const scenario of compositions) checker(scenario)((await sample(runners[scenario.id])).kept);
const nanoseconds = {};
for (const scenario of compositions.filter(({ id }) => ids.includes(id))) {
  nanoseconds[scenario.id] = await nanosecondsOf(runners[scenario.id], checker(scenario));
}
console.log(JSON.stringify(nanoseconds));
