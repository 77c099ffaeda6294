// How long a developer waits for a run, a test or a build, against a twin that has no typewire.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { bench, createProject, link, plugins, repository, writeFiles } from "../programs/project.mjs";
import { shapes } from "../programs/shapes.mjs";
import { service } from "../programs/twin-service.mjs";
import * as node24 from "./node-24.mjs";
import { interleave } from "./rounds.mjs";

export const TYPESCRIPTS = {
  7.1: path.join(bench, "node_modules/typescript-7"),
  5.9: path.join(repository, "node_modules/typescript"),
};

const bin = (file) => path.join(bench, "node_modules", file);
const mocha = path.join(repository, "node_modules/mocha/bin/mocha.js");
const build = [path.join(repository, "dist/transformer/hosts/cli/main.js"), "build"];
const tsc = ["node_modules/typescript/bin/tsc"];
const loaded = (wired) => ["--import", wired ? "typewire/register" : "tsx"];

const change = (folder, name, edit) =>
  writeFiles(folder, { [name]: edit(fs.readFileSync(path.join(folder, name), "utf8")) });
const editBody = (folder, serial) =>
  change(folder, "src/m3/use.ts", (text) => text.replace(/`saved\d* /, `\`saved${serial} `));
const editWiring = (folder, serial) =>
  change(folder, "src/m3/use.ts", (text) =>
    text.replace(/(peer\?: Use1)(, extra\d+\?: Log)?/, `$1, extra${serial}?: Log`),
  );
const forget = (name) => (folder) => fs.rmSync(path.join(folder, name), { recursive: true, force: true });

/** `before` prepares each timed run. `args` are Node's. A `slow` row has no run to warm up, and one round. */
export const rows = [
  {
    id: "run",
    label: "`typewire/register` after a body edit, against tsx",
    before: editBody,
    args: (wired) => [...loaded(wired), "src/main.ts"],
  },
  {
    id: "vitest",
    label: "`vitest run` of one file after a body edit",
    before: editBody,
    args: () => [bin("vitest/vitest.mjs"), "run", "src/m3/use.test.ts"],
  },
  {
    id: "mocha",
    label: "The same in mocha",
    before: editBody,
    args: (wired) => [...loaded(wired), mocha, "--no-package", "src/m3/mocha.test.ts"],
  },
  {
    id: "jest",
    label: "The same in Jest",
    only: "5.9",
    before: editBody,
    args: () => [bin("jest/bin/jest.js"), "globals.test"],
  },
  {
    id: "run-rewired",
    label: "A run after an edit that changes wiring",
    slow: true,
    before: editWiring,
    args: (wired) => [...loaded(wired), "src/main.ts"],
  },
  {
    id: "run-plain",
    label: "A file that needs no wiring, with no cache",
    slow: true,
    before: forget("node_modules/.cache"),
    args: (wired) => [...loaded(wired), "src/plain.ts"],
  },
  {
    id: "build-clean",
    label: "Clean build, against `tsc`",
    slow: true,
    before: forget("dist"),
    args: (wired) => (wired ? build : tsc),
  },
  {
    id: "build-idle",
    label: "Build with nothing changed, against `tsc --incremental`",
    args: (wired) => [...(wired ? build : tsc), "--incremental"],
  },
  ...Object.entries({
    tests: "500 test files",
    cycle: "one import cycle",
    lambdas: "200 entries",
    workspace: "50 referenced projects",
  }).map(([shape, label]) => ({
    ...{
      id: `shape-${shape}`,
      label: `Clean build of 1,000 services with ${label}, against \`tsc -b\``,
      shape,
      only: "7.1",
      slow: true,
    },
    args: (wired) => (wired ? build : [...tsc, "-b"]),
  })),
];

function filesOf(wired) {
  const files = service(200, wired);
  const test = files["src/m3/use.test.ts"]
    .replace(/^import .* from "vitest";/, "")
    .replace(/expect\((.*)\)\.toBe\(1\)/, 'if (($1) !== 1) throw new Error("wrong")');
  const declared = (name) => `declare const ${name}: (title: string, body: () => unknown) => void;`;
  const transformer = [wired ? "typewire/jest" : "ts-jest", { diagnostics: false }];
  return {
    ...files,
    "src/plain.ts": "console.log(1);\nexport {};",
    "src/m3/mocha.test.ts": declared("it") + test.replace("test(", "it("),
    "src/m3/globals.test.ts": declared("test") + test,
    "jest.config.json": {
      transform: { "\\.ts$": transformer },
      moduleNameMapper: { "^(\\.\\.?/.*)\\.js$": "$1" },
      cacheDirectory: "node_modules/.jest",
    },
  };
}

function prepare({ shape }, version, wired) {
  const options = wired ? { plugins: [{ ...plugins[0], graph: "strict" }] } : {};
  const name = `waiting/${shape ?? "service"}-${version}-${wired ? "wired" : "hand"}`;
  const folder = createProject(name, shape ? shapes[shape](1000) : filesOf(wired), options);
  link(folder, "typescript", TYPESCRIPTS[version]);
  const packages = path.join(folder, "packages");
  for (const item of fs.existsSync(packages) ? fs.readdirSync(packages) : [])
    link(folder, item, path.join(packages, item));
  return folder;
}

/** The milliseconds of a whole process tree: the larger of wall and processor time. */
function time(folder, args) {
  const start = performance.now();
  const script = '"$@" && times';
  const { status, stdout, stderr } = spawnSync("sh", ["-c", script, "sh", node24.binary ?? process.execPath, ...args], {
    cwd: folder,
    encoding: "utf8",
  });
  const wall = performance.now() - start;
  if (status !== 0) throw new Error(`${args.join(" ")} failed in ${folder}\n${stdout}${stderr}`);
  const children = [
    ...stdout
      .trimEnd()
      .split("\n")
      .at(-1)
      .matchAll(/(\d+)m([\d.]+)s/g),
  ];
  const processor = children.reduce((sum, [, minutes, seconds]) => sum + 60_000 * minutes + 1000 * seconds, 0);
  return process.env.BENCH_CPU ? processor : Math.max(wall, processor);
}

export async function measure(ids, { rounds }) {
  const figures = {};
  const folders = new Map();
  let serial = 0;
  for (const row of rows.filter(({ id }) => ids.includes(id))) {
    const subjects = Object.keys(TYPESCRIPTS)
      .filter((version) => (row.only ?? version) === version)
      .flatMap((version) =>
        [false, true].map((wired) => ({ id: `${wired ? "typewire" : "twin"}-${version}`, version, wired })),
      );
    const run = ({ id, version, wired }) => {
      const key = `${row.shape} ${id}`;
      if (row.shape || !folders.has(key)) folders.set(key, prepare(row, version, wired));
      row.before?.(folders.get(key), ++serial);
      return { [row.id]: time(folders.get(key), row.args(wired)) };
    };
    if (!row.slow) subjects.forEach(run);
    Object.assign(figures, await interleave(subjects, rounds ?? (row.slow ? 1 : 3), run));
  }
  return figures;
}
