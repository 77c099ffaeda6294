// Compiles and runs the examples of the README and of docs/, under `"graph": "strict"`.
// The words after a code fence say what a block is:
//   ts               a whole program, src/main.ts of a new project; a `text` block right after it is what it prints
//   ts error=91001   a program that must fail with that code; a `text` block right after it is the error
//   ... file=PATH    one more file of the next program
//   ... from=PATH    an excerpt of that file of the repository, which another test runs
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { createProject, root } from "./support/project.mjs";

const pages = [
  "README.md",
  ...fs.readdirSync(path.join(root, "docs"), { recursive: true }).map((name) => `docs/${name}`),
];

function blocksOf(text) {
  return [...text.matchAll(/^```(\w*)(.*)\n([^]*?)^```\n(?:\n```text\n([^]*?)^```$)?/gm)].map((match) => ({
    language: match[1],
    ...Object.fromEntries([...match[2].matchAll(/(\w+)=(\S+)/g)].map(([, name, value]) => [name, value])),
    code: match[3],
    output: match[4],
    line: text.slice(0, match.index).split("\n").length,
  }));
}

const unindented = (text) => text.replace(/^[ \t]+/gm, "");

function checkProgram({ code, error, output }, files) {
  const project = createProject({ ...files, "src/main.ts": code }, { type: "module", plugin: { graph: "strict" } });
  if (!error) {
    const printed = project.run();
    if (output === undefined) expect(code, "an example must print or assert something").to.match(/assert|console\./);
    else expect(printed).to.equal(output);
    return;
  }
  const problems = project.compile();
  expect(problems.map((problem) => String(problem.code))).to.deep.equal([error]);
  if (output === undefined) return;
  expect(output).to.include(`error TS${error}: ${problems[0].text}\n`);
  expect(output).to.match(new RegExp(`^${problems[0].file}[:(]${problems[0].line}\\D`));
}

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

for (const page of pages.filter((name) => name.endsWith(".md"))) {
  describe(page, () => {
    const text = fs.readFileSync(path.join(root, page), "utf8");
    let files = {};
    for (const block of blocksOf(text)) {
      if (block.from) {
        it(`quotes ${block.from} at line ${block.line}`, () => {
          expect(unindented(fs.readFileSync(path.join(root, block.from), "utf8"))).to.include(unindented(block.code));
        });
      } else if (block.file) {
        files[block.file] = block.code;
      } else if (block.language === "ts") {
        const others = files;
        it(`has a working example at line ${block.line}`, () => checkProgram(block, others));
        files = {};
      }
    }

    it("uses every file that it shows, and links only to what exists", () => {
      expect(Object.keys(files)).to.deep.equal([]);
      const prose = text.replace(/^```[^]*?^```$/gm, "").replace(/`[^`\n]*`/g, "");
      for (const [, link, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
        const target = link ? path.join(root, path.dirname(page), link) : path.join(root, page);
        expect(fs.existsSync(target), link).to.equal(true);
        if (anchor) expect(anchorsOf(fs.readFileSync(target, "utf8")), link).to.include(anchor);
      }
    });
  });
}
