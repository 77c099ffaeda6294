// selection-cases.jsonl holds 300 generated lookups with the answers that the Python library injectable 4.0.1 gave.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { createProject } from "../support/project.mjs";

const lookups = fs
  .readFileSync(path.join(import.meta.dirname, "selection-cases.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

function declaration({ name, provides, ...options }) {
  const bases = provides.length ? `implements ${provides.join(", ")}` : "";
  return `@injectable(${JSON.stringify(options)}) class ${name} ${bases} {}`;
}

/** `wrap` can hide the options from the compiler, so that the request is put together at run time. */
function request({ by, key, many, ...options }, wrap) {
  const type = by === "type" ? key : "unknown";
  const qualifier = by === "type" ? "" : `${JSON.stringify(key)}, `;
  return `${many ? "injectMultiple" : "inject"}<${type}>(${qualifier}${wrap(JSON.stringify(options))})`;
}

const source = `
import { inject, injectable, InjectionError, injectMultiple, type InjectOptions } from "typewire";
import { resetInjectionContainer } from "typewire/testing";
interface Base {}
interface Other {}
const hidden = (options: InjectOptions) => options;
function answer(request: () => unknown) {
  try {
    const found = [request() ?? []].flat() as object[];
    return found.length ? { names: found.map((item) => item.constructor.name).sort() } : { none: true };
  } catch (error) {
    if (error instanceof InjectionError) return { error: error.code };
    throw error;
  }
}
function lookup(declare: () => (() => unknown)[]) {
  resetInjectionContainer();
  const [written, dynamic] = declare();
  console.log(JSON.stringify({ first: answer(written), cached: answer(written), dynamic: answer(dynamic) }));
}
${lookups
  .map(
    ({ registrations, query }) => `lookup(() => {
  ${registrations.map(declaration).join("\n  ")}
  return [() => ${request(query, (text) => text)}, () => ${request(query, (text) => `hidden(${text})`)}];
});`,
  )
  .join("\n")}`;

describe("selection", () => {
  it("gives the answers of the Python library injectable", () => {
    const answers = createProject({ "src/main.ts": source }).run().trim().split("\n");
    expect(answers).to.have.length(300);
    lookups.forEach((lookup, at) => {
      const expected = lookup.expect.names?.length === 0 ? { none: true } : lookup.expect;
      const all = { first: expected, cached: expected, dynamic: expected };
      expect(JSON.parse(answers[at]), `line ${at + 1}: ${JSON.stringify(lookup)}`).to.deep.equal(all);
    });
  });
});
