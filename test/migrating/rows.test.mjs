// Runs each row of the tables in docs/migrating.md. A table's programs are in the .txt file named like its heading:
//   === CELL   starts the program of the row with that first cell. It must hold each piece of code in the second cell
//   --- PATH   starts one more file of that program
// They compile as one project under `"graph": "strict"`, and each runs in a process of its own.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { createProject, root } from "../support/project.mjs";

const PRELUDE = `
import assert from "node:assert/strict";
import {
  autowired, construct, createContainer, disposeContainer, inject, injectable, injectableAlias, injectableFactory,
  injectablePreset, injectableValue, injectAsync, injectMultiple, loadInjectionContainer, scopedValue, startContainer,
  withScope, type Autowired, type Given, type Keyed, type Named, type Provider,
} from "typewire";
import {
  clearInjectables, isolate, override, registerInjectables, resetInjectionContainer, resetSingletons,
} from "typewire/testing";
export interface Db { readonly name: string }
interface User { readonly id: string }
const ann: User = { id: "ann" };
const names = (dbs: Db[]) => dbs.map((db) => db.name);
`;

/** The `[title, text]` pairs of a text that `heading` divides. */
function parts(text, heading) {
  const pieces = text.split(heading).slice(1);
  return pieces.flatMap((title, index) => (index % 2 ? [] : [[title, pieces[index + 1]]]));
}

function rowsOf(section) {
  const cells = (line) => line.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll("\\|", "|"));
  return (section.match(/^\|.*/gm) ?? []).slice(2).map((line) => cells(line).slice(1, 3));
}

function filesOf(folder, program) {
  // A load makes the file an entry, which the graph check holds to what it reaches.
  const load = program.includes("loadInjectionContainer(") ? "" : "loadInjectionContainer();\n";
  const files = parts(`--- main.ts\n${PRELUDE}${load}${program}`, /^--- (.*)\n/m);
  return files.map(([name, text]) => [`src/${folder}/${name}`, text]);
}

const tables = parts(fs.readFileSync(path.join(root, "docs/migrating.md"), "utf8"), /^## (.*)\n/m)
  .map(([title, section]) => ({ name: title.toLowerCase().match(/\w+/g).join("-"), rows: rowsOf(section) }))
  .filter(({ rows }) => rows.length)
  .map((table) => {
    const text = fs.readFileSync(path.join(import.meta.dirname, `${table.name}.txt`), "utf8");
    return { ...table, programs: parts(text, /^=== (.*)\n/m) };
  });

describe("the rows of docs/migrating.md", () => {
  let project;

  before(() => {
    const files = tables.flatMap(({ name, programs }) =>
      programs.flatMap(([, program], index) => filesOf(`${name}/${index}`, program)),
    );
    project = createProject(Object.fromEntries(files), { type: "module", plugin: { graph: "strict" } });
    expect(project.compile()).to.deep.equal([]);
  });

  it("has a table for each file of programs", () => {
    const files = fs.readdirSync(import.meta.dirname).filter((name) => name.endsWith(".txt"));
    expect(tables.map(({ name }) => `${name}.txt`)).to.have.members(files);
  });

  for (const { name, rows, programs } of tables) {
    describe(name, () => {
      it("has a program for each row", () => {
        expect(programs.map(([title]) => title)).to.deep.equal(rows.map(([theirs]) => theirs));
      });

      rows.forEach(([theirs, ours], index) => {
        it(theirs, () => {
          const [, program] = programs[index];
          for (const [, code] of ours.matchAll(/`([^`]+)`/g)) expect(program).to.include(code);
          expect(program).to.include("assert.");
          const { status, stderr } = project.node([`dist/${name}/${index}/main.js`]);
          expect({ status, stderr }).to.deep.equal({ status: 0, stderr: "" });
        });
      });
    });
  }
});
