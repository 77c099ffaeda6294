// Writes a full run into docs/benchmarks.md, between its markers, and draws the chart.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import { libraries } from "../libraries/index.mjs";
import { bench, node, repository } from "../programs/project.mjs";
import { servers } from "../programs/servers.mjs";
import * as node24 from "../suites/node-24.mjs";
import { chart } from "./chart.mjs";
import { tables } from "./tables.mjs";

function machine() {
  const versionOf = (folder, name) =>
    JSON.parse(fs.readFileSync(path.join(folder, "node_modules", name, "package.json"), "utf8")).version;
  const packages = [...new Set([...libraries, ...servers].flatMap((library) => library.package ?? []))];
  const hardware = `${os.cpus()[0].model.trim()}, ${os.availableParallelism()} cores, ${Math.round(os.totalmem() / 2 ** 30)} GiB`;
  const later = node(["-p", "process.versions.node"], { binary: node24.binary }).trim();
  return [
    `- Machine: ${hardware}, ${os.type()} ${os.arch()}, Node ${process.versions.node}, and ${later} where a table says so.`,
    `- Compilers: TypeScript ${versionOf(repository, "typescript")} with ts-patch ${versionOf(repository, "ts-patch")}, and TypeScript ${versionOf(bench, "typescript-7")}.`,
    `- Peers: ${packages.map((name) => `${name} ${versionOf(bench, name)}`).join(", ")}.`,
  ].join("\n");
}

export async function publish(figures) {
  const file = path.join(repository, "docs/benchmarks.md");
  let page = fs.readFileSync(file, "utf8");
  for (const [name, content] of Object.entries({ ...tables(figures), machine: machine() })) {
    const place = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- end -->)`);
    if (!place.test(page)) throw new Error(`docs/benchmarks.md has no <!-- ${name} --> ... <!-- end -->.`);
    page = page.replace(place, (_all, start, end) => `${start}\n\n${content}\n\n${end}`);
  }
  fs.writeFileSync(file, await format(page, { ...(await resolveConfig(file)), filepath: file }));
  fs.writeFileSync(path.join(repository, "docs/benchmarks.svg"), chart(figures));
}
