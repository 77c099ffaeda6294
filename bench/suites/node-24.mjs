// The scopes and the cold starts once more on Node 24, whose AsyncLocalStorage runs no hook for each promise.
import * as cold from "./cold.mjs";
import * as warm from "./warm.mjs";

const SUFFIX = "-node-24";
const AMONG = ["hand", "hand-storage", "typewire", "deepkit", "inferdi"];

export const binary = process.env.TYPEWIRE_NODE_24;

export const rows = [...warm.rows, ...cold.rows]
  .filter(({ id }) => ["scope", "async-scope", "cold", "cold-needed"].includes(id))
  .map((row) => ({ ...row, id: row.id + SUFFIX }));

export async function measure(ids, { libraries, rounds }) {
  if (!binary) {
    console.error("Skipped: set TYPEWIRE_NODE_24 to the path of Node 24.");
    return {};
  }
  const scenarios = ids.map((id) => id.slice(0, -SUFFIX.length));
  const figures = {};
  for (const suite of [warm, cold]) {
    const own = scenarios.filter((id) => suite.rows.some((row) => row.id === id));
    // deepkit takes seconds to start.
    const among = libraries.filter(({ id }) => AMONG.includes(id) && (suite === warm || id !== "deepkit"));
    if (own.length) Object.assign(figures, await suite.measure(own, { libraries: among, rounds, binary }));
  }
  return Object.fromEntries(scenarios.map((id) => [id + SUFFIX, figures[id]]));
}
