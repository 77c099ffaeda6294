// What a warm request for a closed generic, or through a wrapper, costs.
import path from "node:path";
import { compositions, compositionSource } from "../programs/compositions.mjs";
import { bench, compile, node } from "../programs/project.mjs";
import { interleave } from "./rounds.mjs";

export const rows = compositions.map(({ id, label }) => ({ id, label, unit: "ns" }));

export function measure(ids, { libraries, rounds = 7, binary }) {
  const programs = libraries
    .filter(({ id }) => id === "hand" || id === "typewire")
    .map((library) => ({
      id: library.id,
      main: compile(library, "composed", { "src/main.ts": compositionSource(library.id === "typewire") }),
    }));
  const script = path.join(bench, "processes/composed.mjs");
  return interleave(programs, rounds, ({ main }) => JSON.parse(node([script, main, ...ids], { binary })));
}
