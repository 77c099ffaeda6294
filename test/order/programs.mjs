// Many small programs in one project, each in a folder of its own, so that one build serves them all.
import { expect } from "chai";
import { createProject } from "../support/project.mjs";

const NAMES =
  /\b(inject(Multiple|Async|able(Value|Factory|Alias)?)?|loadInjectionContainer|createContainer|withScope|construct|autowired|listInjectables)\b/g;

/** Gives a file, on its first line, the imports of typewire and of the program's types that it uses. */
function withImports(name, text) {
  const up = "../".repeat(name.split("/").length - 1) || "./";
  const names = [...new Set(text.match(NAMES))];
  const types = name === "types" ? "" : `import type { Log, Job } from "${up}types.js"; `;
  return `${names.length ? `import { ${names} } from "typewire"; ` : ""}${types}${text}\n`;
}

const TYPES = "export interface Log { name: string }\nexport interface Job { name: string }";

/**
 * Each program is `{ files, prints?, findings?, only? }`. `prints` maps an entry, with any variables before it, to its
 * output. `findings` are `[start of the line that is printed, ...words of the message]`. `only` names a module system.
 */
export function describePrograms(title, programs, shared = {}) {
  for (const type of ["module", "commonjs"]) {
    describe(`${title}, in ${type === "module" ? "ES modules" : "CommonJS"}`, () => {
      const cases = Object.entries(programs).filter(([, { only = type }]) => only === type);
      let project;
      let findings;

      before(() => {
        const files = cases.flatMap(([, { files }], at) =>
          Object.entries({ types: TYPES, ...files }).map(([name, text]) => [
            `src/c${at}/${name}.ts`,
            withImports(name, text),
          ]),
        );
        project = createProject({ ...Object.fromEntries(files), ...shared }, { type });
        let printed = "";
        const errors = project.compile({ write: (text) => (printed += text) });
        findings = [
          ...errors.map(({ file, line, code, text }) => `${file}:${line} error TS${code}: ${text}`),
          ...printed.split(/\n(?=src)/).map((text) => text.replace(/\((\d+),\d+\):/, ":$1")),
        ].filter(Boolean);
        expect(findings.filter((text) => !text.startsWith("src/c"))).to.deep.equal([]);
      });

      cases.forEach(([name, { prints = {}, warns = "", ...program }], at) =>
        it(name, () => {
          const own = findings
            .filter((text) => text.startsWith(`src/c${at}/`))
            .map((text) => text.replaceAll(`src/c${at}/`, ""));
          const expected = program.findings?.[type] ?? program.findings ?? [];
          expect(
            own.map((text) => text.slice(0, text.indexOf(": "))),
            own.join("\n"),
          ).to.deep.equal(expected.map(([head]) => head));
          expected.forEach((words, index) => words.forEach((word) => expect(own[index]).to.include(word)));
          for (const [command, output] of Object.entries(prints)) {
            const words = command.split(" ");
            const env = Object.fromEntries(words.slice(0, -1).map((word) => word.split("=")));
            const { stdout, stderr } = project.node([`dist/c${at}/${words.at(-1)}.js`], { env });
            expect(stdout, `${command}\n${stderr}`).to.equal(`${output}\n`);
            if (warns) expect(stderr).to.include(warns);
            else expect(stderr).to.equal("");
          }
        }),
      );
    });
  }
}

/** The declaration of a value. */
export const value = (type, name, options = "{}") => `injectableValue<${type}>({ name: "${name}" }, ${options});`;
