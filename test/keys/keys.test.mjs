import { expect } from "chai";
import { expectMarkedErrors } from "../support/marked-errors.mjs";
import { createProject } from "../support/project.mjs";
import { expected, files } from "./filing.mjs";
import { holdToTheChecker } from "./spellings.mjs";

describe("keys", () => {
  it("meet exactly where the checker takes two spellings for one type", () => {
    holdToTheChecker((text) => createProject({ "src/main.ts": text }).run(), { seed: 12, numRuns: 3, size: 20 });
  });

  it("find what is filed under computed bases, aliases and the declared types of values", () => {
    expect(createProject(files).run().trimEnd().split("\n")).to.deep.equal(expected);
  });

  it("do not meet where the types differ", () => {
    const sources = {
      "src/main.ts": `
        import { inject, injectable, injectableFactory, loadInjectionContainer } from "typewire";
        interface Repo<T, Id> { find?(id: Id): T }
        class MemoryRepo<T extends { id: unknown }> implements Repo<T, T["id"]> {}
        interface User { id: number }
        @injectable class Users extends MemoryRepo<User> {}
        class Cat { purrs = true }
        class Car { honks = true }
        injectableFactory(() => (Date.now() ? new Cat() : new Car())); //! 91105 is a union of several types
        loadInjectionContainer();
        inject<Repo<User, string>>(); //! 91001 Nothing provides Repo<User,string>`,
    };
    expectMarkedErrors(sources, createProject(sources).compile());
  });
});
