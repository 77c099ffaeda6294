// Sources that say what the check must find: `//! 91001 words` is an error, and `//? 91009 words` a warning that
// `"strict"` makes one. Each source gets the same imports on its first line, so that lines keep their numbers.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { expect } from "chai";
import { expectMarkedErrors } from "../support/marked-errors.mjs";
import { createProject } from "../support/project.mjs";

const { openSession } = createRequire(import.meta.url)("../../dist/transformer/session/index.js");

const VALUES = `addResolver, autowired, construct, createContainer, expectInjectable, inject, injectable, injectableAlias,
  injectableFactory, injectablePreset, injectableResource, injectableValue, injectAsync, injectMultiple, loadInjectionContainer,
  scopedValue, startContainer, typeKey, withScope`;
const TYPES = "Autowired, Given, Keyed, Named, Provider, TypeKey";
const IMPORTS = `import { ${VALUES.replace(/\s+/g, " ")} } from "typewire"; import type { ${TYPES} } from "typewire";`;

const mapValues = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [file, change(text, file)]));

export function projectOf(sources, options) {
  return createProject(
    mapValues(sources, (text, file) => (/(?<!\.d)\.ts$/.test(file) ? `${IMPORTS} ${text}` : text)),
    options,
  );
}

/** The facts and the problems of a project, which must have no error of the compiler's own. */
export function checked(project) {
  expect(project.compile({ stock: true })).to.deep.equal([]);
  return analysed(project);
}

function analysed(project) {
  const session = openSession({ tsconfig: project.path("tsconfig.json") });
  const { problems, wiring } = session;
  session.close();
  const listed = problems.map(({ at, code, severity, strict, message }) => {
    const file = path.relative(project.directory, at.file).replaceAll("\\", "/");
    return { file, line: at.line, code, severity, strict, text: message };
  });
  return { facts: wiring.facts, problems, listed };
}

/** Holds the findings in one folder of src/, or in all, to the marks of its sources. */
export function expectFindings(sources, listed, folder = "") {
  const inside = (file) => file.startsWith(folder && `src/${folder}/`);
  const files = Object.fromEntries(Object.entries(sources).filter(([file]) => inside(file)));
  const found = listed.filter(({ file }) => inside(file));
  const [errors, warnings] = ["error", "warning"].map((kind) => found.filter(({ severity }) => severity === kind));
  const all = mapValues(files, (text) => String(text).replaceAll("//?", "//!"));
  expectMarkedErrors(all, found);
  expectMarkedErrors(
    mapValues(files, (text) => String(text).replace(/\/\/\? .*/g, "")),
    errors,
  );
  expect(warnings.filter(({ strict }) => !strict)).to.deep.equal([]);
}

/**
 * Declares a test for each of `programs`, which are checked together as the folders of one project. Their marks name
 * files with no folder. `typescript` is the folder of another compiler, and `legacy` gives it the older decorators.
 */
export function describePrograms(title, programs, { typescript, legacy } = {}) {
  describe(title, () => {
    const named = Object.entries(programs).map(([behaviour, files], index) => ({
      behaviour,
      folder: `p${index}`,
      files: typeof files === "string" ? { main: files } : files,
    }));
    const sources = Object.fromEntries(
      named.flatMap(({ folder, files }) =>
        Object.entries(files).map(([name, text]) => [`src/${folder}/${name}.ts`, text]),
      ),
    );
    let listed;
    before(() => {
      const compilerOptions = legacy ? { lib: ["es2022"], types: ["node"], experimentalDecorators: true } : {};
      const project = projectOf(sources, { compilerOptions });
      if (typescript) {
        fs.mkdirSync(project.path("node_modules"));
        fs.symlinkSync(typescript, project.path("node_modules/typescript"), "junction");
      }
      const found = (typescript ? analysed : checked)(project).listed;
      listed = found.map((item) => ({ ...item, text: item.text.replace(/src\/p\d+\//g, "") }));
    });
    for (const { behaviour, folder } of named) it(behaviour, () => expectFindings(sources, listed, folder));
  });
}
