// A cold start: import the library and the services, register 1,000 singletons, ask for each.
import path from "node:path";
import { bench, compile, node } from "../programs/project.mjs";
import { singletons } from "../programs/services.mjs";
import { askForEach, inOneModule, spreadOverModules } from "../programs/sources.mjs";
import { interleave } from "./rounds.mjs";

const COUNT = 1000;

export const rows = [
  { id: "cold", label: "Cold start, 1,000 singletons in one module", unit: "ms", layout: inOneModule },
  { id: "cold-modules", label: "Cold start, a module for each", unit: "ms", layout: spreadOverModules },
];

/** Starts a program that asks for `count` singletons. Gives `{ milliseconds, megabytes }`. */
export function coldStart(main, count, binary) {
  return JSON.parse(node(["--expose-gc", path.join(bench, "processes/cold.mjs"), main, String(count)], { binary }));
}

export async function measure(ids, { libraries, rounds = 7, binary }) {
  const services = singletons(COUNT);
  const figures = {};
  for (const { id, layout } of rows.filter((row) => ids.includes(row.id))) {
    const programs = libraries
      .filter(({ variant }) => !variant)
      .map((library) => ({
        id: library.id,
        main: compile(library, id, layout(library, services, askForEach(library, services))),
      }));
    const start = ({ main }) => ({ [id]: coldStart(main, COUNT, binary).milliseconds });
    Object.assign(figures, await interleave(programs, rounds, start));
  }
  return figures;
}
