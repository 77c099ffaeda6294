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
  it("say that an override of a fake's own class, or of a Provider, replaces nothing", () => {
    const main = `import { override } from "typewire/testing";
      interface Mailer {}
      @injectable class Smtp implements Mailer {}
      class Fake implements Mailer {}
      override(new Fake());
      override<Mailer>(new Fake());
      override(new Smtp());
      override<import("typewire").Provider<Mailer>>(() => new Fake());`;
    expect(warningsOf({ "main.ts": main })).to.deep.equal([
      "src/main.ts(6,7): warning TS91212: This overrides Fake, which nothing provides or asks for.",
      "  Name the type to replace: <Mailer>.",
      "src/main.ts(9,7): warning TS91212: This overrides Provider<Mailer>, which the container makes itself, so it replaces nothing.",
      "  Override what it gives: overrideFactory<Mailer>(...).",
    ]);
  });

  it("names an injectable Provider, which no request gets", () => {
    const main = `import { injectableValue, type Provider } from "typewire";
      injectableValue(new Date());
      injectableValue<Provider<Date>>(() => new Date(0));
      inject<Provider<Date>>();`;
    expect(warningsOf({ "main.ts": main })).to.deep.equal([
      "src/main.ts(4,7): warning TS91212: This provides Provider<Date>, which the container makes itself, so no request gets it.",
      "  Provide what it gives: injectableFactory<Date>(...).",
    ]);
  });
});
