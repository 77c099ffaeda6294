// A cold start: import the library and the services, register 1,000 singletons, ask for each.
import fs from "node:fs";
import path from "node:path";
import { bench, compile, node, repository } from "../programs/project.mjs";
import { singletons } from "../programs/services.mjs";
import { askForEach, inOneModule, spreadOverModules } from "../programs/sources.mjs";
import { interleave } from "./rounds.mjs";

const COUNT = 1000;
const NEEDED = 20;
/** A program that takes longer than this is started only three times. */
const SLOW_MILLISECONDS = 3000;

/** The first services need only one another. By hand the entry imports just those; typewire's loads from all. */
function needing(library, services, body) {
  const { "src/main.ts": main } = spreadOverModules(library, services.slice(0, NEEDED), body);
  const load = `loadInjectionContainer("./services", { only: "needed" })`;
  return { ...spreadOverModules(library, services, ""), "src/main.ts": main.replace("loadInjectionContainer()", load) };
}

export const rows = [
  { id: "cold", label: "Cold start, 1,000 singletons in one module", unit: "ms", layout: inOneModule },
  { id: "cold-modules", label: "Cold start, a module for each", unit: "ms", layout: spreadOverModules },
  {
    id: "cold-needed",
    label: "Cold start of an entry that needs 20 of them",
    unit: "ms",
    layout: needing,
    asks: NEEDED,
    among: ["hand", "typewire"],
  },
];

/** Puts a copy of typewire in the place of the link to it, as the peers are installed. A link takes longer to resolve. */
function withInstalledCopy(main) {
  const installed = path.join(main, "../../node_modules/typewire");
  fs.rmSync(installed);
  for (const item of ["package.json", "dist/esm"]) {
    fs.cpSync(path.join(repository, item), path.join(installed, item), { recursive: true });
  }
  return main;
}

const mains = new Map();

function mainOf(library, { id, layout, asks = COUNT }) {
  const key = `${id} ${library.id}`;
  if (!mains.has(key)) {
    const services = singletons(COUNT);
    const files = layout(library, services, askForEach(library, services.slice(0, asks)));
    mains.set(key, withInstalledCopy(compile(library, id, files)));
  }
  return mains.get(key);
}

/** Starts a program that asks for `count` singletons. Gives `{ milliseconds, megabytes }`. */
export function coldStart(main, count, binary) {
  return JSON.parse(node(["--expose-gc", path.join(bench, "processes/cold.mjs"), main, String(count)], { binary }));
}

export async function measure(ids, { libraries, rounds = 15, binary }) {
  const figures = {};
  for (const row of rows.filter(({ id }) => ids.includes(id))) {
    const { id, asks = COUNT, among } = row;
    const programs = libraries
      .filter((library) => among?.includes(library.id) ?? !library.variant)
      .map((library) => ({
        id: library.id,
        slowStarts: 0,
        main: mainOf(library, row),
      }));
    const start = (program) => {
      if (program.slowStarts >= 3) return {};
      const { milliseconds } = coldStart(program.main, asks, binary);
      if (milliseconds > SLOW_MILLISECONDS) program.slowStarts++;
      return { [id]: milliseconds };
    };
    Object.assign(figures, await interleave(programs, rounds, start));
  }
  return figures;
}
