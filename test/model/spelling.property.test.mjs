// A comment, a pair of braces, a name or a minifier changes neither the findings nor the run.
// SPELLING_SEED and SPELLING_ROUNDS try other spellings, or more.
import fs from "node:fs";
import { expect } from "chai";
import { transformSync } from "esbuild";
import { generate, sourcesOf } from "../order/generated.mjs";
import { createProject } from "../support/project.mjs";
import { randomOf } from "../support/random.mjs";
import { scenarios } from "../support/scenarios.mjs";
import { respell } from "./respell.mjs";

const SEED = Number(process.env.SPELLING_SEED ?? 1);
const ROUNDS = Number(process.env.SPELLING_ROUNDS ?? 1);

/** The scenarios about code, less those that name their own output. */
const chosen = scenarios.filter(
  ({ title, files }) =>
    /^(order|one-model|ownership|calls):/.test(title) &&
    Object.entries(files).every(([name, text]) => name.startsWith("src/") && !text.includes("dist/")),
);
const sources = Object.assign(
  {},
  ...chosen.map(({ files }, at) =>
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name.replace("src/", `src/s${at}/`), text])),
  ),
  ...Array.from({ length: 10 }, (_, at) => sourcesOf(generate(SEED + at, true))),
);
const folders = [...new Set(Object.keys(sources).map((name) => name.split("/")[1]))];

function minify(project) {
  for (const name of fs.readdirSync(project.path("dist"), { recursive: true }).filter((item) => item.endsWith(".js")))
    project.write({
      [`dist/${name}`]: transformSync(project.read(`dist/${name}`), { minify: true, keepNames: true, format: "esm" })
        .code,
    });
}

/** For each program its findings, and if it has no error what it prints. */
function outcomesOf(project, afterBuild) {
  let printed = "";
  const errors = project.compile({ write: (text) => (printed += text) });
  afterBuild?.(project);
  const findings = [
    ...errors.map(({ file, line, code }) => `${file}:${line} error TS${code}`),
    ...[...printed.matchAll(/^(\S+)\((\d+),\d+\): warning (TS\d+)/gm)].map(
      ([, file, line, code]) => `${file}:${line} ${code}`,
    ),
  ];
  return Object.fromEntries(
    folders.map((folder) => {
      const own = findings.filter((text) => text.startsWith(`src/${folder}/`)).sort();
      const { status, stdout } = own.length ? {} : project.node([`dist/${folder}/main.js`]);
      return [folder, { findings: own, status, stdout }];
    }),
  );
}

describe("the spelling of a program", () => {
  it("changes neither its findings nor its run", function () {
    this.timeout(180_000 * ROUNDS);
    const options = { type: "module", plugin: { graph: "strict" } };
    const project = createProject(sources, options);
    const expected = outcomesOf(project);
    expect(Object.values(expected).filter(({ status }) => status === 0).length).to.be.above(folders.length / 3);
    expect(Object.values(expected).filter(({ findings }) => findings.length).length).to.be.above(folders.length / 5);
    for (let seed = SEED; seed < SEED + ROUNDS; seed++) {
      const changed = respell(project, randomOf(seed));
      expect(Object.values(changed).join()).to.match(/\.(listen|emit|run|map|forEach)\(\)/);
      const found = outcomesOf(createProject(changed, options), minify);
      for (const folder of folders) {
        const listing = Object.entries(changed).filter(([name]) => name.startsWith(`src/${folder}/`));
        expect(found[folder], `seed ${seed}\n${listing.flat().join("\n")}`).to.deep.equal(expected[folder]);
      }
    }
  });
});
