// One round of one library: `node warm.mjs MAIN SCENARIO...` prints the nanoseconds that each scenario takes.
import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { checkResults } from "../programs/checks.mjs";
import { scenarios } from "../programs/scenarios.mjs";
import { now } from "./clock.mjs";

const SAMPLE_MILLISECONDS = 8;
const SAMPLES = 5;
const KEPT = 64;

const [main, ...ids] = process.argv.slice(2);
const { runners, twiceInOneScope } = await import(pathToFileURL(main));

async function sample(scenario, count) {
  // Weak references and finalisers let go only between turns of the event loop.
  await setImmediate();
  const kept = Array.from({ length: KEPT }, () => null);
  const start = now();
  await runners[scenario.id](count, kept);
  const milliseconds = now() - start;
  return { milliseconds, kept };
}

/** Warms a scenario up, and gives the count that fills a sample. */
async function calibrate(scenario) {
  let count = KEPT;
  for (let full = 0; full < 4;) {
    if ((await sample(scenario, count)).milliseconds < SAMPLE_MILLISECONDS) count *= 2;
    else full++;
  }
  return count;
}

// Every scenario runs before any is timed, so that a library's code has met many classes, as in an application.
for (const scenario of scenarios) checkResults(scenario, (await sample(scenario, KEPT * 2)).kept);
const [first, second] = await twiceInOneScope();
assert.ok(first === second, "a scoped service was built twice in one scope");

const nanoseconds = {};
for (const scenario of scenarios.filter(({ id }) => ids.includes(id))) {
  const count = await calibrate(scenario);
  const times = [];
  while (times.length < SAMPLES) {
    const { milliseconds, kept } = await sample(scenario, count);
    checkResults(scenario, kept);
    times.push((milliseconds * 1e6) / count);
  }
  nanoseconds[scenario.id] = times.sort((a, b) => a - b)[SAMPLES >> 1];
}
console.log(JSON.stringify(nanoseconds));
