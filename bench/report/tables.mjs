// The figures as Markdown tables. `figures` holds medians by row, then by library or compiler.
import { libraries } from "../libraries/index.mjs";
import { compilers } from "../programs/compilers.mjs";
import { servers } from "../programs/servers.mjs";
import * as cold from "../suites/cold.mjs";
import * as composed from "../suites/composed.mjs";
import * as size from "../suites/size.mjs";
import * as waiting from "../suites/waiting.mjs";
import * as warm from "../suites/warm.mjs";

const rows = [...warm.rows, ...composed.rows, ...cold.rows, ...size.rows];

const digits = (value, count = 3) => value.toLocaleString("en-US", { maximumSignificantDigits: count });
export const times = (ratio) => `${ratio < 10 ? ratio.toFixed(ratio < 2 ? 2 : 1) : digits(ratio, 2)}x`;

function table(head, body) {
  if (!body.length) return "";
  const all = [head, ...body];
  const widths = head.map((_cell, at) => Math.max(3, ...all.map((cells) => cells[at].length)));
  const line = (cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(" | ")} |`;
  return [head, widths.map((width) => "-".repeat(width)), ...body].map(line).join("\n");
}

/** A figure, and its ratio to that of `baseline`. */
function cell(bySubject, id, unit, baseline) {
  const value = bySubject?.[id];
  if (value === undefined) return "";
  if (unit === "/s") return `${digits(value)} (${Math.round((100 * value) / bySubject[baseline])}%)`;
  if (unit === "B") return `${digits(value, 6)} B`;
  const ratio = bySubject[baseline] && id !== baseline ? ` (${times(value / bySubject[baseline])})` : "";
  return `${digits(value)} ${unit}${ratio}`;
}

/** A row for each scenario: typewire against hand-wired code and the best of the peers. */
function summary(figures) {
  const body = rows
    .filter(({ id }) => figures[id])
    .map(({ id, label, unit }) => {
      const show = (library) => cell(figures[id], library, unit, "hand");
      const best = (variant) => {
        const peers = libraries.filter((item) => item.package && !item.variant === !variant && figures[id][item.id]);
        const [first] = peers.sort((a, b) => figures[id][a.id] - figures[id][b.id]);
        return first ? `${first.label}: ${show(first.id)}` : "";
      };
      return [label, show("hand"), show("typewire"), best(false), best(true)];
    });
  return table(["Scenario", "Hand-wired", "typewire", "Best peer", "Best peer in a tuned mode"], body);
}

/** A row for each subject. A column is `[heading, row id, unit, baseline]`. */
function bySubject(figures, heading, subjects, allColumns) {
  const columns = allColumns.filter(([, id]) => figures[id]);
  const body = subjects
    .map(({ id, label }) => [
      label,
      ...columns.map(([, row, unit, baseline]) => cell(figures[row], id, unit, baseline)),
    ])
    .filter((cells) => cells.slice(1).some(Boolean));
  return table([heading, ...columns.map(([name]) => name)], body);
}

function byLibrary(figures, ids) {
  const columns = rows.filter(({ id }) => ids.includes(id)).map(({ id, unit }) => [`\`${id}\``, id, unit, "hand"]);
  return bySubject(figures, "Library", libraries, columns);
}

/** Scopes against what a program would write by hand to have one that follows `await`s. */
function storage(figures) {
  const subjects = libraries.filter(({ id }) => ["hand-storage", "typewire", "deepkit", "inferdi"].includes(id));
  const columns = [
    ["`scope`", "scope"],
    ["`async-scope`", "async-scope"],
    ["`scope`, Node 24", "scope-node-24"],
    ["`async-scope`, Node 24", "async-scope-node-24"],
  ].map(([heading, id]) => [heading, id, "ns", "hand-storage"]);
  return bySubject(figures, "Library", subjects, columns);
}

/** The start and a scope, each against what a program would use otherwise. */
function runtime(figures) {
  const body = [
    ["Cold start of 1,000 singletons, against InferDI", "cold", "ms", "inferdi"],
    ["An entry that needs 20 services, against hand-wired code", "cold-needed", "ms", "hand"],
    ["Open a scope, resolve, close, against `AsyncLocalStorage` by hand", "scope", "ns", "hand-storage"],
  ].map(([label, id, unit, baseline]) => [
    label,
    ...[id, `${id}-node-24`].map((row) => cell(figures[row], "typewire", unit, baseline)),
  ]);
  return table(
    ["Scenario", "typewire", "On Node 24"],
    body.filter((cells) => cells.slice(1).some(Boolean)),
  );
}

function waits(figures) {
  const versions = Object.keys(waiting.TYPESCRIPTS);
  const body = waiting.rows
    .filter(({ id }) => figures[id])
    .map(({ id, label }) => [
      label,
      ...versions.map((version) => cell(figures[id], `typewire-${version}`, "ms", `twin-${version}`)),
    ]);
  return table(["Against the twin", ...versions.map((version) => `TypeScript ${version}`)], body);
}

function growth(figures) {
  const measures = [
    ["Build, stock tsc 5.9", "", "tsc", "ms"],
    ["Build, tspc with typewire", "", "tspc", "ms"],
    ["Build, `typewire build` on 7.1", "", "build-7", "ms"],
    ["Peak memory, stock tsc 5.9", ":memory", "tsc", "MB"],
    ["Peak memory, tspc with typewire", ":memory", "tspc", "MB"],
    ["Cold start of the program", ":start", "tspc", "ms"],
    ["Its heap", ":heap", "tspc", "MB"],
  ];
  const body = measures.flatMap(([label, suffix, id, unit]) => {
    const [small, large] = ["build", "build-large"].map((row) => figures[row + suffix]?.[id]);
    return small && large
      ? [[label, `${digits(small)} ${unit}`, `${digits(large)} ${unit}`, times(large / small)]]
      : [];
  });
  return table(["Measure", "1,000 injectables", "10,000", "Growth"], body);
}

/** Each table by the name of its place in docs/benchmarks.md. One with no figures is empty. */
export function tables(figures) {
  return {
    summary: summary(figures),
    requests: byLibrary(figures, ["singleton", "transient", "graph", "busy-graph", "list", "call"]),
    scopes: byLibrary(figures, ["singleton-in-scope", "transient-in-scope", "graph-in-scope", "scope", "async-scope"]),
    storage: storage(figures),
    runtime: runtime(figures),
    server: bySubject(figures, "Wiring", servers, [["Requests a second", "fastify", "/s", "hand-storage"]]),
    start: byLibrary(figures, ["cold", "cold-modules", "size"]),
    builds: bySubject(figures, "Compiler", compilers, [
      ["1,000 files", "build", "ms", "tsc"],
      ["Peak memory", "build:memory", "MB", "tsc"],
      ["10,000 files", "build-large", "ms", "tsc"],
    ]),
    native: bySubject(
      figures,
      "Compiler",
      compilers.filter(({ native }) => native),
      [
        ["1,000 files", "build", "ms", "tsc-7"],
        ["10,000 files", "build-large", "ms", "tsc-7"],
      ],
    ),
    watch: bySubject(figures, "Compiler", compilers, [
      ["Body edit: save to report", "watch", "ms", "tsc"],
      ["The rebuild alone", "watch:rebuild", "ms", "tsc"],
      ["New method: save to report", "watch-member", "ms", "tsc"],
      ["The rebuild alone", "watch-member:rebuild", "ms", "tsc"],
    ]),
    growth: growth(figures),
    waiting: waits(figures),
  };
}
