// What the second release compiled: it runs on today's runtime, and an application of today builds against its library.
import { expect } from "chai";
import { expectMarkedErrors } from "../support/marked-errors.mjs";
import { createProject } from "../support/project.mjs";
import { released, runtimeOf, under } from "./releases.mjs";

const RELEASE = "second-release";
const DEPOT = "node_modules/@acme/depot";
const published = Object.entries(released(RELEASE, "library")).filter(([name]) => /^(lib\/|package\.json)/.test(name));
const library = under(DEPOT, Object.fromEntries(published));

/** What the release's own runtime prints. */
const TOUR = `notes! amqp://depot amqp://depot
19,7 vat19,vat7,none 19,7
read "written" read read read
Ping pong,Purge purged format nobody
Purge undefined true
Purge Purge amqp://depot
read 2 read
read read
local 2 audit
tracing [meter,tracing] meter,tracing,metrics
member:open element:open getter:open method:open asked:open made:closed
warm, commit for ann, rollback for bob, refused
`;

const SHOP = "sqlite true\n1,2,3\ntrue false\ntexter\ntexter,mailer\n";

const prints = (stdout) => ({ status: 0, stdout, stderr: "" });

describe("code that the second release compiled", () => {
  const files = {
    ...library,
    ...under("shop", released(RELEASE, "application")),
    "tour.js": `import { tour } from "@acme/depot/tour";\nconsole.log((await tour()).join("\\n"));`,
    "today.js": `import "typewire";`,
  };

  for (const [title, runtimes, flags] of [
    ["today's runtime", {}, []],
    ["its own runtime", { ...runtimeOf(RELEASE, DEPOT), ...runtimeOf(RELEASE, "shop") }, []],
    [
      "its own, after today's has loaded",
      { ...runtimeOf(RELEASE, DEPOT), ...runtimeOf(RELEASE, "shop") },
      ["--import", "./today.js"],
    ],
  ]) {
    it(`runs on ${title}`, () => {
      const project = createProject({ ...files, ...runtimes }, { type: "module" });
      expect(project.node([...flags, "tour.js"])).to.deep.equal(prints(TOUR));
      expect(project.node([...flags, "shop/out/main.js"])).to.deep.equal(prints(SHOP));
    });
  }
});

describe("an application of today, with a library of the second release", () => {
  const entry = (from) => `import { loadInjectionContainer } from "typewire";
    import { seen } from "./${from}.js";
    loadInjectionContainer("./clock");
    console.log(seen);`;
  const early = {
    calls: [`import { banner } from "@acme/depot";\nexport const seen = banner();`, "open at noon"],
    member: [`import { stamps } from "@acme/depot";\nexport const seen = stamps.short();`, "noon"],
    builds: [`import { Router } from "@acme/depot";\nexport const seen = new Router().describe();`, "routes at noon"],
    imports: [`export { title as seen } from "@acme/depot/eager";`, "open at noon"],
  };
  const files = {
    ...library,
    "src/clock/noon.ts": `import { injectableValue } from "typewire";
      import type { Clock } from "@acme/depot";
      injectableValue<Clock>({ now: () => "noon" });`,
    "src/services/users.ts": `import { injectableFactory } from "typewire";
      import { Crud, service, type Handler } from "@acme/depot";
      export interface User { id: string }
      @service export class Users extends Crud<User> {}
      injectableFactory((): Handler<User> => ({ handle: () => "greeted" }));`,
    "src/main.ts": `import { inject, injectAsync, loadInjectionContainer, scopedValue, withScope, type Provider } from "typewire";
      import { events, type Broker, type Conn, type Handler, type Source, type Tx, type Upload } from "@acme/depot";
      import type { Repo, Visitor } from "@acme/depot";
      import type { User, Users } from "./services/users.js";
      loadInjectionContainer("./services");
      loadInjectionContainer("./clock");
      console.log(inject<Users>().repo.table, inject<Users>().repo === inject<Repo<User>>(), inject<Handler<User>>().handle());
      console.log(inject<Source>().read(), inject<Provider<Upload, [string]>>()("notes").name, (await injectAsync<Broker>()).url);
      const conns = withScope(() => [inject<Conn>("member"), inject<Conn>("getter"), inject<Conn>("made")]);
      withScope(() => (scopedValue<Visitor>({ name: "cy" }), inject<Tx>()));
      console.log(conns.map(({ open }) => open).join(), events.join(", "));`,
    "src/own.ts": `import { inject, injectable, injectableFactory, withScope } from "typewire";
      import { Conn } from "@acme/depot";
      @injectable({ singleton: true }) class Tracker { last?: Conn; }
      injectableFactory((tracker: Tracker) => (tracker.last = Date.now() ? new Conn() : new Conn()), { qualifier: "own" });
      console.log(["own", "member", "getter", "made"].map((way) => withScope(() => inject<Conn>(way)).open).join());`,
    ...Object.fromEntries(
      Object.entries(early).flatMap(([name, [text]]) => [
        [`src/${name}.ts`, text],
        [`src/main-${name}.ts`, entry(name)],
      ]),
    ),
  };
  const MAIN = "User true User greeted\nread notes amqp://depot\ntrue,true,false warm, commit for cy\n";

  const OWN = "false,true,true,false\n";

  let project;
  before(() => {
    project = createProject(files, { type: "module", plugin: { graph: "strict" } });
    expect(project.compile()).to.deep.equal([]);
  });

  it("uses its generics, wrapper, alias, preset, resource and borrowing factories", () => {
    expect(project.node(["dist/main.js"])).to.deep.equal(prints(MAIN));
  });

  it("has its own factories judged by the compiler, and the library's as they were", () => {
    expect(project.node(["dist/own.js"])).to.deep.equal(prints(OWN));
  });

  for (const [name, [, stdout]] of Object.entries(early)) {
    it(`has its own providers ready for a request that the library's code makes at the top level: ${name}`, () => {
      expect(project.node([`dist/main-${name}.js`])).to.deep.equal(prints(`${stdout}\n`));
    });
  }

  it("does the same where the library has brought its own runtime, whichever loads first", () => {
    project.write({
      ...runtimeOf(RELEASE, `${DEPOT}/lib`),
      "today.js": `import { initialised } from "typewire/v1/basics";\ninitialised();`,
      "released.js": `import "@acme/depot";`,
    });
    for (const first of ["./today.js", "./released.js"]) {
      expect(project.node(["--import", first, "dist/main.js"]), first).to.deep.equal(prints(MAIN));
      expect(project.node(["--import", first, "dist/own.js"]), first).to.deep.equal(prints(OWN));
    }
  });

  it("is checked against the manifest", () => {
    const main = `import { inject, injectable, loadInjectionContainer } from "typewire";
      import "@acme/depot";
      import type { Tx, Upload } from "@acme/depot";
      loadInjectionContainer();
      @injectable({ singleton: true })
      class Ledger { constructor(tx: Tx) {} } //! 91004 Ledger
      inject<Upload>(); //! 91011 Provider<Upload`;
    const faulty = createProject({ ...library, "src/main.ts": main }, { type: "module" });
    expectMarkedErrors({ "src/main.ts": main }, faulty.compile());
  });
});
