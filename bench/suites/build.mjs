// Clean builds with the graph check on, and the start of what they emit.
import fs from "node:fs";
import path from "node:path";
import { prepare } from "../programs/compilers.mjs";
import { bench, node } from "../programs/project.mjs";
import { coldStart } from "./cold.mjs";
import { interleave } from "./rounds.mjs";

export const rows = [
  { id: "build", label: "Build of 1,000 files", count: 1000, rounds: 3 },
  { id: "build-large", label: "Build of 10,000 files", count: 10_000, rounds: 1 },
];

function build({ id, count }, { folder, args, wires, native }, binary) {
  fs.rmSync(path.join(folder, "dist"), { recursive: true, force: true });
  const start = performance.now();
  const output = node([...(native ? [] : ["-r", path.join(bench, "processes/peak.cjs")]), ...args], {
    cwd: folder,
    binary,
  });
  const figures = { [id]: performance.now() - start };
  // The native compiler is a process of its own, which this figure would miss.
  if (!native) figures[`${id}:memory`] = output.match(/^peak (\d+)$/m)[1] / 1000;
  if (!wires) return figures;
  // Starting the program also checks it.
  const { milliseconds, megabytes } = coldStart(path.join(folder, "dist/main.js"), count, binary);
  return { ...figures, [`${id}:start`]: milliseconds, [`${id}:heap`]: megabytes };
}

export async function measure(ids, { compilers, rounds, binary }) {
  const figures = {};
  for (const row of rows.filter(({ id }) => ids.includes(id))) {
    const projects = compilers
      .filter(({ large }) => large || row.id === "build")
      .map((item) => prepare(item, row.count));
    Object.assign(figures, await interleave(projects, rounds ?? row.rounds, (project) => build(row, project, binary)));
  }
  return figures;
}
