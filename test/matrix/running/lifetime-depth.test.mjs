import { expect } from "chai";
import { createProject } from "../../support/project.mjs";

const LIMIT = 1024;
const LENGTH = LIMIT + 1;

const links = (link) => Array.from({ length: LENGTH }, (_, index) => link(index + 1, index)).join("\n");

/** A chain in which link N needs link N - 1. Link 1 ends it, so asking for link N makes N requests. */
const chain = (link, last) => `
import { inject, injectable, injectableFactory, injectAsync, InjectionError, withScope } from "typewire";
const [lifetime, asking] = process.argv.slice(2);
const options = { singleton: lifetime === "singleton", scoped: lifetime === "scoped" };
${links((n, previous) => (previous ? link(n, previous) : last))}

function length(link: { next?: object }): number {
  let count = 1;
  for (; link.next; link = link.next) count++;
  return count;
}
async function main() {
  try {
    asking === "async" ? await injectAsync<Link${LENGTH}>() : inject<Link${LENGTH}>();
  } catch (error) {
    if (!(error instanceof InjectionError)) throw error;
    console.log(error.code, error.path.length, error.message.split("\\n")[0]);
  }
  // The second request takes the plan, where there is one.
  for (const _ of [1, 2]) console.log(length(asking === "async" ? await injectAsync<Link1000>() : inject<Link1000>()));
}
void (lifetime === "scoped" ? withScope(main) : main());
`;

const plainEnd = "@injectable(options) class Link1 {}";

describe("a chain of 1,000 is built, and one past the limit gets a clear error", () => {
  let project;
  before(() => {
    const parameter = (n, next) => `@injectable(options) class Link${n} { constructor(readonly next: Link${next}) {} }`;
    const field = (n, next) => `@injectable(options) class Link${n} { next: object = inject<Link${next}>(); }`;
    const factory = (n, next) =>
      `interface Link${n} { next?: object } injectableFactory<Link${n}>(async (next: Link${next}) => ({ next }), options);`;
    const asyncEnd = "interface Link1 {} injectableFactory<Link1>(async () => ({}), options);";
    project = createProject({
      "src/parameters.ts": chain(parameter, plainEnd),
      "src/fields.ts": chain(field, plainEnd),
      "src/factories.ts": chain(factory, asyncEnd),
    });
    expect(project.compile()).to.deep.equal([]);
  });

  const kinds = [
    ["parameters", "sync"],
    ["parameters", "async"],
    ["fields", "sync"],
    ["fields", "async"],
    ["factories", "async"],
  ];
  for (const [kind, asking] of kinds) {
    it(`of ${kind}, asked ${asking}, in each lifetime`, () => {
      const stdout = `invalid ${LENGTH} A chain of requests is over ${LIMIT} deep. Make one lazy.\n1000\n1000\n`;
      for (const lifetime of ["transient", "singleton", "scoped"]) {
        expect(project.node([`dist/${kind}.js`, lifetime, asking]), lifetime).to.eql({ status: 0, stdout, stderr: "" });
      }
    });
  }
});
