// One cold start: `node cold.mjs MAIN COUNT` prints how long the import of MAIN took, and the heap that it left in use.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { instanceChecker } from "../programs/checks.mjs";
import { singletons } from "../programs/services.mjs";
import { now, processorTime } from "./clock.mjs";

const [main, count] = process.argv.slice(2);
const url = pathToFileURL(main);
const [start, processorStart] = [now(), processorTime()];
const { instances } = await import(url);
// The engine compiles on other threads too, which a second core would hide.
const milliseconds = Math.max(now() - start, processorTime() - processorStart);

globalThis.gc?.();
const megabytes = process.memoryUsage().heapUsed / 1e6;

const services = singletons(Number(count));
const check = instanceChecker(services);
assert.equal(instances.length, services.length);
const byName = new Map(instances.map((instance) => [instance.constructor.name, instance]));
for (const { name } of services) check(byName.get(name), name);
console.log(JSON.stringify({ milliseconds, megabytes }));
