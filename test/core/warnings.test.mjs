import { expect } from "chai";
import { createProject } from "../support/project.mjs";

const typewire = `import { inject, injectable, loadInjectionContainer } from "typewire";\n`;

/** The first two lines of each warning. */
function warningsOf(files) {
  let printed = "";
  const sources = Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/${name}`, typewire + text]));
  expect(createProject(sources).compile({ write: (text) => (printed += text) })).to.deep.equal([]);
  return printed.split("\n").slice(0, -1);
}

describe("warnings", () => {
  it("say that a condition does not stop a load", () => {
    const main = `loadInjectionContainer("./real");
      if (process.argv[2]) loadInjectionContainer("./fake");
      function later() { try { loadInjectionContainer("./real"); } finally {} }
      if (process.argv[3]) loadInjectionContainer("./real", { defaultNamespace: "sandbox" });`;
    const service = "@injectable export class Pay {}";
    expect(warningsOf({ "main.ts": main, "real/a.ts": service, "fake/a.ts": service })).to.deep.equal([
      "src/main.ts(3,28): warning TS91209: These files register whatever the condition says, since the load becomes static imports.",
      "  Choose between injectables with their `when` option.",
    ]);
  });

  it("say that a load runs another program", () => {
    const files = {
      "main.ts": "loadInjectionContainer();",
      "seed.ts": "@injectable class Seeder {}\nloadInjectionContainer();\ninject(Seeder);",
      "part/index.ts": "@injectable export class Part {}\nloadInjectionContainer();",
    };
    expect(warningsOf(files)).to.deep.equal([
      "src/main.ts(2,1): warning TS91210: This load runs src/seed.ts, which looks like a program of its own.",
      "  Move its injectables to another file, or narrow the search path.",
    ]);
  });

  it("say that a loaded class comes before its base", () => {
    const files = {
      "main.ts": "export abstract class Command {}\nloadInjectionContainer();",
      "hello.ts": `import { Command } from "./main";\n@injectable export class Hello extends Command {}`,
      "bye.ts": `import type { Command } from "./main";\n@injectable export class Bye implements Command {}`,
    };
    expect(warningsOf(files)).to.deep.equal([
      "src/main.ts(3,1): warning TS91211: Hello (src/hello.ts) extends a class of this file, and this load evaluates it before that class exists.",
      "  Move the base class to a file of its own.",
    ]);
  });

  it("say that an override of a fake's own class replaces nothing", () => {
    const main = `import { override } from "typewire/testing";
      interface Mailer {}
      @injectable class Smtp implements Mailer {}
      class Fake implements Mailer {}
      override(new Fake());
      override<Mailer>(new Fake());
      override(new Smtp());`;
    expect(warningsOf({ "main.ts": main })).to.deep.equal([
      "src/main.ts(6,7): warning TS91212: This overrides Fake, which nothing provides or asks for.",
      "  Name the type to replace: <Mailer>.",
    ]);
  });
});
