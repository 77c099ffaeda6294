// Runs the benchmarks and prints their tables. docs/benchmarks.md describes the method.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { libraries } from "./libraries/index.mjs";
import { compilers } from "./programs/compilers.mjs";
import { bench } from "./programs/project.mjs";
import { servers } from "./programs/servers.mjs";
import { publish } from "./report/publish.mjs";
import { tables } from "./report/tables.mjs";
import * as build from "./suites/build.mjs";
import * as cold from "./suites/cold.mjs";
import * as composed from "./suites/composed.mjs";
import * as node24 from "./suites/node-24.mjs";
import * as server from "./suites/server.mjs";
import * as size from "./suites/size.mjs";
import * as waiting from "./suites/waiting.mjs";
import * as warm from "./suites/warm.mjs";
import * as watch from "./suites/watch.mjs";

const suites = [warm, node24, composed, server, cold, size, build, watch, waiting];
const rows = suites.flatMap((suite) => suite.rows);
const idsOf = (items) => items.map(({ id }) => id);

const usage = `Usage: npm run bench -- [options] [scenario...] [library...] [compiler...]

  Scenarios: ${idsOf(rows).join(" ")}
  Libraries: ${[...new Set(idsOf([...libraries, ...servers]))].join(" ")}
  Compilers: ${idsOf(compilers).join(" ")}

  --rounds N   Rounds for each scenario
  --cpu        Time requests and starts by the processor's clock, for a busy machine
  --node PATH  Measure on another Node
  --publish    Write a full run into docs/benchmarks.md and its chart. It needs TYPEWIRE_NODE_24`;

function refuse(reason) {
  console.error(`${reason}\n\n${usage}`);
  process.exit(2);
}

function readArguments() {
  const [flag, text] = [{ type: "boolean" }, { type: "string" }];
  try {
    return parseArgs({
      allowPositionals: true,
      options: { rounds: text, node: text, cpu: flag, publish: flag, help: flag },
    });
  } catch (error) {
    return refuse(error.message);
  }
}

const { values, positionals: names } = readArguments();
if (values.help) {
  console.log(usage);
  process.exit(0);
}
const unknown = names.find((name) => !idsOf([...rows, ...libraries, ...servers, ...compilers]).includes(name));
if (unknown) refuse(`Nothing is called ${unknown}.`);
if (values.rounds !== undefined && !/^[1-9]\d*$/.test(values.rounds)) refuse("--rounds takes a positive whole number.");
if (values.publish && (names.length || Object.keys(values).length > 1)) refuse("--publish takes a full, plain run.");
if (values.publish && !node24.binary) refuse("--publish needs TYPEWIRE_NODE_24, the path of Node 24.");
if (values.cpu) process.env.BENCH_CPU = "1";

/** The items that the command line names, or all if it names none of them. `baseline` is always among them. */
function chosen(items, baseline) {
  const named = items.some(({ id }) => names.includes(id));
  return items.filter(({ id }) => !named || id === baseline || names.includes(id));
}

const settings = {
  names,
  libraries: chosen(libraries, "hand"),
  compilers: chosen(compilers, "tsc"),
  rounds: values.rounds && Number(values.rounds),
  binary: values.node,
};
const figures = {};
for (const suite of suites) {
  const ids = idsOf(chosen(rows).filter((row) => suite.rows.includes(row)));
  if (!ids.length) continue;
  console.error(`[${Math.round(process.uptime())} s] ${ids.join(", ")}`);
  Object.assign(figures, await suite.measure(ids, settings));
  // So that a suite that fails does not take the figures of those before it along.
  fs.mkdirSync(path.join(bench, "dist"), { recursive: true });
  fs.writeFileSync(path.join(bench, "dist/figures.json"), JSON.stringify(figures, null, 2));
}

console.log(Object.values(tables(figures)).filter(Boolean).join("\n\n"));
if (values.publish) await publish(figures);
