// The scopes once more on Node 24, whose AsyncLocalStorage runs no hook for each promise.
import * as warm from "./warm.mjs";

const SUFFIX = "-node-24";
const AMONG = ["hand", "hand-storage", "typewire", "deepkit", "inferdi"];

export const binary = process.env.TYPEWIRE_NODE_24;

export const rows = warm.rows
  .filter(({ id }) => id === "scope" || id === "async-scope")
  .map((row) => ({ ...row, id: row.id + SUFFIX }));

export async function measure(ids, { libraries, rounds }) {
  if (!binary) {
    console.error("Skipped: set TYPEWIRE_NODE_24 to the path of Node 24.");
    return {};
  }
  const scenarios = ids.map((id) => id.slice(0, -SUFFIX.length));
  const settings = { libraries: libraries.filter(({ id }) => AMONG.includes(id)), rounds, binary };
  const figures = await warm.measure(scenarios, settings);
  return Object.fromEntries(scenarios.map((id) => [id + SUFFIX, figures[id]]));
}
