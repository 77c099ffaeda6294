// The chart: a panel for each scenario, and in it a bar for each library, as a multiple of hand-wired code.
import { libraries } from "../libraries/index.mjs";
import * as cold from "../suites/cold.mjs";
import * as warm from "../suites/warm.mjs";
import { times } from "./tables.mjs";

const SHOWN = ["singleton", "transient", "graph", "busy-graph", "list", "call", "scope", "async-scope", "cold"];
const COLUMNS = 3;
const PANEL = { width: 330, height: 226 };
const BAR = { left: 140, longest: 130, step: 17, height: 11 };
const TOP = 40;

const escape = (text) => text.replaceAll("`", "").replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const text = (x, y, content, attributes = "") => `<text x="${x}" y="${y}" ${attributes}>${escape(content)}</text>`;

/** The scale is logarithmic, and starts at half of hand-wired so that a level result still has a bar. */
const length = (ratio) => Math.max(0.1, Math.log2(ratio * 2));

function panel({ label }, byLibrary, at) {
  const bars = libraries
    .filter(({ id }) => !id.startsWith("hand") && byLibrary[id])
    .map((library) => ({ ...library, ratio: byLibrary[library.id] / byLibrary.hand }))
    .sort((a, b) => a.ratio - b.ratio);
  const scale = BAR.longest / length(bars.at(-1).ratio);
  const shapes = bars.map(({ id, label: name, ratio }, row) => {
    const [y, width] = [24 + row * BAR.step, Math.round(length(ratio) * scale)];
    const [fill, weight] = id === "typewire" ? ["#0b62d6", 'font-weight="bold"'] : ["#aab2bd", ""];
    return [
      text(BAR.left - 6, y + 9, name, `text-anchor="end" ${weight}`),
      `<rect x="${BAR.left}" y="${y}" width="${width}" height="${BAR.height}" fill="${fill}"/>`,
      text(BAR.left + width + 4, y + 9, times(ratio), weight),
    ].join("");
  });
  const [x, y] = [10 + (at % COLUMNS) * PANEL.width, TOP + Math.floor(at / COLUMNS) * PANEL.height];
  return [`<g transform="translate(${x} ${y})">`, text(0, 12, label, 'font-weight="bold"'), ...shapes, "</g>"].join(
    "\n",
  );
}

export function chart(figures) {
  const rows = [...warm.rows, ...cold.rows].filter(({ id }) => SHOWN.includes(id));
  const [width, height] = [COLUMNS * PANEL.width + 20, TOP + Math.ceil(rows.length / COLUMNS) * PANEL.height];
  const title = "Time as a multiple of hand-wired code. Shorter is faster; each panel has its own logarithmic scale.";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" role="img" font-family="sans-serif" font-size="11" fill="#1f2328">`,
    `<title>${title}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(10, 22, title, 'font-size="13"'),
    ...rows.map((row, at) => panel(row, figures[row.id], at)),
    "</svg>\n",
  ].join("\n");
}
