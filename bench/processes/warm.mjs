// One round of one library: `node warm.mjs MAIN SCENARIO...` prints the nanoseconds that each scenario takes.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { checkResults } from "../programs/checks.mjs";
import { scenarios } from "../programs/scenarios.mjs";
import { nanosecondsOf, sample } from "./timing.mjs";

const [main, ...ids] = process.argv.slice(2);
const { runners, twiceInOneScope } = await import(pathToFileURL(main));

// Every scenario runs before any is timed, so that a library's code has met many classes, as in an application.
for (const scenario of scenarios) checkResults(scenario, (await sample(runners[scenario.id])).kept);
const [first, second] = await twiceInOneScope();
assert.ok(first === second, "a scoped service was built twice in one scope");

const nanoseconds = {};
for (const scenario of scenarios.filter(({ id }) => ids.includes(id))) {
  nanoseconds[scenario.id] = await nanosecondsOf(runners[scenario.id], (kept) => checkResults(scenario, kept));
}
console.log(JSON.stringify(nanoseconds));
