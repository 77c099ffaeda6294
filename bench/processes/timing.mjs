// Times a runner: a function `(count, kept)` that does its work `count` times and stores the last results in `kept`.
import { setImmediate } from "node:timers/promises";
import { now } from "./clock.mjs";

const SAMPLE_MILLISECONDS = 8;
const SAMPLES = 5;
const KEPT = 64;

export async function sample(runner, count = KEPT * 2) {
  // Weak references and finalisers let go only between turns of the event loop.
  await setImmediate();
  const kept = Array.from({ length: KEPT }, () => null);
  const start = now();
  await runner(count, kept);
  const milliseconds = now() - start;
  return { milliseconds, kept };
}

/** Warms a runner up, and gives the count that fills a sample. */
async function calibrate(runner) {
  let count = KEPT;
  for (let full = 0; full < 4;) {
    if ((await sample(runner, count)).milliseconds < SAMPLE_MILLISECONDS) count *= 2;
    else full++;
  }
  return count;
}

/** The median time of one run, in nanoseconds. `check` gets the results of each sample. */
export async function nanosecondsOf(runner, check) {
  const count = await calibrate(runner);
  const times = [];
  while (times.length < SAMPLES) {
    const { milliseconds, kept } = await sample(runner, count);
    check(kept);
    times.push((milliseconds * 1e6) / count);
  }
  return times.sort((a, b) => a - b)[SAMPLES >> 1];
}
