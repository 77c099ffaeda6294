// Whether a library gave what it was asked for. A wrong result fails the run.
import assert from "node:assert/strict";
import { application, keyOf } from "./services.mjs";

/** Checks the class of each instance and of all that it holds, and that exactly the singletons are shared. */
export function instanceChecker(services) {
  const byName = new Map(services.map((service) => [service.name, service]));
  const singletons = new Map();
  const seen = new Set();
  return function check(instance, name) {
    assert.equal(instance?.constructor.name, name);
    const { lifetime, needs } = byName.get(name);
    if (singletons.has(name)) return assert.ok(instance === singletons.get(name), `${name} was built twice`);
    assert.ok(!seen.has(instance), `${name} was shared`);
    seen.add(instance);
    if (lifetime === "singleton") singletons.set(name, instance);
    for (const need of needs) check(instance[keyOf(need)], need);
  };
}

/** Checks the last results of a scenario's loop. */
export function checkResults({ gives }, results) {
  const check = instanceChecker(application);
  const plugins = application.filter(({ plugin }) => plugin);
  for (const [at, result] of results.entries()) {
    if (gives === "list") {
      assert.equal(result.length, plugins.length);
      assert.equal(results.indexOf(result), at, "a list was shared");
      plugins.forEach(({ name }, index) => check(result[index], name));
    } else if (gives === "call") {
      check(result, at & 1 ? "Config" : "Logger");
    } else {
      check(result, gives);
    }
  }
}
