// Composition with the graph check on: what is correct passes it, and what only the checker can fault does not.
import { expect } from "chai";
import { caseFiles } from "../support/cases.mjs";
import { expectMarkedErrors } from "../support/marked-errors.mjs";
import { createProject } from "../support/project.mjs";

const header = `import { inject, injectable, injectableFactory, loadInjectionContainer, type Given, type Provider } from "typewire";
loadInjectionContainer();`;

const faulty = {
  "a type argument that fails a constraint": `
    interface Repo<T> { rows?: T[] }
    interface Entity { id: string; audit: { version: number } }
    interface User extends Entity { name: string }
    interface Draft { id: string; audit: { version: string } }
    @injectable class SqlRepo<T extends Entity> implements Repo<T> {}
    @injectable class Service<T> { constructor(repo: Repo<T>) {} } //! 91001 Repo<Draft>
    inject<Repo<User>>(); inject<Service<User>>(); inject<Service<Draft>>();
    inject<Repo<Date>>(); //! 91001 Repo<Date>`,
  "arguments of another type": `
    interface Details { size: number }
    @injectable class Upload { constructor(name: Given<string>, details: Given<Details>) {} }
    type Name = "a" | "b";
    inject<Provider<Upload, [Name, { size: 1; more: true }]>>();
    inject<Provider<Upload, [number, Details]>>(); //! 91011 name
    inject<Provider<Upload, [string, { size: string }]>>(); //! 91011 details`,
  "a Provider that passes arguments to an async factory, and gives no promise": `
    injectableFactory(async (text: Given<string>) => new Date(text));
    inject<Provider<Promise<Date>, [string]>>();
    inject<Provider<Date, [string]>>(); //! 91005 Provider<Promise<Date>, [...]>`,
  "a field that needs a type argument, in a class that the container never builds": `
    @injectable class Queue<T> { items: T[] = [] }
    class Loose<T> { queue = inject<Queue<T>>(); } //! 91102 Make Loose or a subclass of it injectable
    new Loose<Date>();`,
};

describe("composition under the strict graph check", () => {
  const cases = /^src\/(generics|pairs|wrappers|request-shapes|ways-to-declare|kept-defaults)\//;
  const correct = Object.fromEntries(Object.entries(caseFiles).filter(([name]) => cases.test(name)));
  const files = Object.values(faulty).map((text, at) => [`src/faulty${at}/main.ts`, header + text]);
  let problems;

  before(() => {
    const options = { plugin: { graph: "strict" }, compilerOptions: { declaration: true } };
    problems = createProject({ ...correct, ...Object.fromEntries(files) }, options).compile();
  });

  it("finds nothing in the correct programs", () => {
    expect(Object.keys(correct)).to.have.length.above(4);
    expect(problems.filter(({ file }) => !file?.startsWith("src/faulty"))).to.deep.equal([]);
  });

  Object.keys(faulty).forEach((title, at) => {
    it(`reports ${title}`, () => {
      const [name, text] = files[at];
      expectMarkedErrors(
        { [name]: text },
        problems.filter(({ file }) => file === name),
      );
    });
  });
});
