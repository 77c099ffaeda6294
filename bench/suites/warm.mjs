// What a request costs once the program is warm.
import path from "node:path";
import { bench, compile, node } from "../programs/project.mjs";
import { runnersSource, scenarios } from "../programs/scenarios.mjs";
import { application } from "../programs/services.mjs";
import { spreadOverModules } from "../programs/sources.mjs";
import { interleave } from "./rounds.mjs";

export const rows = scenarios.map(({ id, label }) => ({ id, label, unit: "ns" }));

const mains = new Map();

function mainOf(library) {
  if (!mains.has(library)) {
    mains.set(library, compile(library, "warm", spreadOverModules(library, application, runnersSource(library))));
  }
  return mains.get(library);
}

export function measure(ids, { libraries, rounds = 5, binary }) {
  const programs = libraries.map((library) => ({ id: library.id, main: mainOf(library) }));
  const script = path.join(bench, "processes/warm.mjs");
  return interleave(programs, rounds, ({ main }) => JSON.parse(node([script, main, ...ids], { binary })));
}
