import { expect } from "chai";
import { createProject } from "../support/project.mjs";

const mistakes = {
  "src/main.ts": `import { inject, loadInjectionContainer } from "typewire";
import type { Signup } from "./app/signup";
import type { Clock } from "./clock";
loadInjectionContainer("./app");
export function main() { inject<Signup>(); }
export const now = () => inject<Clock>();`,
  "src/clock.ts": `import { injectable } from "typewire";
@injectable export class Clock {}`,
  "src/app/signup.ts": `import { injectable } from "typewire";
export interface Mailer { send(to: string): void }
@injectable export class Signup { constructor(readonly mailer: Mailer) {} }`,
  "src/app/smtp.ts": `import { injectable } from "typewire";
@injectable export class SmtpMailer { send(_to: string): void {} }`,
  "src/app/stores.ts": `import { autowired, injectable, type Autowired } from "typewire";
interface Store {}
@injectable({ qualifier: "disk" }) class Disk implements Store {}
@injectable class Memory implements Store {}
export const save = autowired((store: Autowired<Store>) => store);`,
  "src/app/orders.ts": `import { inject, injectable } from "typewire";
@injectable class Orders { constructor(readonly billing: Billing) {} }
@injectable class Billing { orders = inject<Orders>(); }`,
  "src/app/audit.ts": `import { injectable } from "typewire";
@injectable({ scoped: true }) class Session {}
@injectable class Log { constructor(readonly session: Session) {} }
@injectable({ singleton: true }) class Audit { constructor(readonly log: Log) {} }`,
  "src/app/db.ts": `import { inject, injectable, injectableFactory } from "typewire";
interface Db {}
injectableFactory(async function connect(): Promise<Db> { return {}; }, { singleton: true });
@injectable class Users { constructor(readonly db: Db) {} }
export class Page { render() { return inject<Users>(); } }`,
  "src/app/report.ts": `import { construct, injectableValue } from "typewire";
interface Printer {}
injectableValue(0, { qualifier: "margin" });
export class Layout { constructor(readonly printer: Printer) {} }
class Report { constructor(readonly layout: Layout) {} }
export const print = () => construct(Report);`,
};

describe("the graph check through the compiler", () => {
  describe("on a project with a mistake of each kind", () => {
    let problems;
    before(() => (problems = createProject(mistakes).compile()));
    const textAt = (file, line) => problems.find((item) => item.file === file && item.line === line).text.split("\n  ");

    it("reports each once, in one run", () => {
      expect(problems.map(({ file, line, severity, code }) => `${file}:${line} ${severity} ${code}`)).to.deep.equal([
        "src/app/audit.ts:4 error 91004",
        "src/app/db.ts:5 error 91005",
        "src/app/orders.ts:3 error 91003",
        "src/app/report.ts:4 error 91001",
        "src/app/signup.ts:3 error 91001",
        "src/app/stores.ts:5 error 91002",
        "src/main.ts:6 error 91006",
      ]);
    });

    it("explains what is missing, with the class that lacks `implements`", () => {
      expect(textAt("src/app/signup.ts", 3)).to.deep.equal([
        "Nothing provides Mailer.",
        "Signup needs Mailer (src/app/signup.ts:3)",
        "main needs Signup (src/main.ts:5)",
        "SmtpMailer (src/app/smtp.ts:2) has the right shape but does not say `implements Mailer`.",
        "Declare an injectable for Mailer, or make the request optional.",
      ]);
      const { related } = problems.find(({ file }) => file === "src/app/signup.ts");
      expect(related.map(({ file, line }) => `${file}:${line}`)).to.deep.equal(["src/main.ts:5", "src/app/smtp.ts:2"]);
    });

    it("explains what a class that `construct` builds unregistered lacks", () => {
      expect(textAt("src/app/report.ts", 4)[1]).to.equal("Layout needs Printer (src/app/report.ts:4)");
    });

    it("explains a tie", () => {
      expect(textAt("src/app/stores.ts", 5)).to.deep.equal([
        "Several injectables provide Store.",
        "save needs Store (src/app/stores.ts:5)",
        'Candidate: Disk (src/app/stores.ts:3), qualifier "disk"',
        "Candidate: Memory (src/app/stores.ts:4)",
        "Mark one `primary: true`, ask with a qualifier, or ask for the list.",
      ]);
    });

    it("explains a cycle", () => {
      expect(textAt("src/app/orders.ts", 3)).to.deep.equal([
        "Billing needs itself.",
        "Billing needs Orders (src/app/orders.ts:3)",
        "Orders needs Billing (src/app/orders.ts:2)",
        "Make one of these requests lazy or a Provider, or move what they share into a new injectable.",
      ]);
    });

    it("explains a captive", () => {
      expect(textAt("src/app/audit.ts", 4)).to.deep.equal([
        "Singleton Audit would keep scoped Session.",
        "Audit needs Log (src/app/audit.ts:4)",
        "Log needs Session (src/app/audit.ts:3)",
        "Ask for Provider<Log> and call it inside a scope, or make Audit scoped.",
      ]);
    });

    it("explains a sync request of something async", () => {
      expect(textAt("src/app/db.ts", 5)).to.deep.equal([
        "Users is async, and this request cannot wait for it.",
        "Page.render needs Users (src/app/db.ts:5)",
        "Users needs Db and gets connect (src/app/db.ts:4)",
        "connect (src/app/db.ts:3) is an async factory.",
        "Use injectAsync(), or await startContainer() first.",
      ]);
    });

    it("explains what is not loaded, where an import is erased", () => {
      expect(textAt("src/main.ts", 6)).to.deep.equal([
        "Nothing that provides Clock is loaded.",
        "now needs Clock (src/main.ts:6)",
        "Clock (src/clock.ts:2) provides it, but src/main.ts neither loads nor imports that file.",
        "Import its file, or call loadInjectionContainer() with a path that holds it.",
      ]);
    });
  });

  it("follows the `graph` option, whose default depends on a load", () => {
    const levels = (load, graph) => {
      const main = `import { inject, loadInjectionContainer } from "typewire"; interface Db {} ${load} inject<Db>();`;
      const options = { plugin: { graph }, compilerOptions: { types: [], noEmit: true } };
      return createProject({ "src/main.ts": main }, options)
        .compile()
        .map(({ severity, code }) => `${severity} ${code}`);
    };
    expect(levels("loadInjectionContainer();", "off")).to.deep.equal([]);
    expect(levels("", undefined)).to.deep.equal([]);
    expect(levels("", "error")).to.deep.equal(["error 91001"]);
  });

  it("accepts programs that work for reasons that it cannot follow", () => {
    const project = createProject({
      "src/main.ts": `
        import { construct, inject, injectAsync, injectable, injectableFactory, loadInjectionContainer, typeKey } from "typewire";
        import type { Gateway } from "./payments/gateway";

        interface Db { name: string }
        injectableFactory(async (): Promise<Db> => ({ name: "db" }), { singleton: true });

        interface Stream { name: string }
        injectableFactory(async (): Promise<Stream> => ({ name: "stream" }));
        class Reader { constructor(readonly stream: Stream = inject()) {} }
        @injectable class LineReader extends Reader { constructor(stream: Stream) { super(stream); } }

        interface Unprovided {}
        export class Engine { constructor(readonly part: Unprovided) {} }
        injectableFactory(() => new Engine("made by hand"));
        class Car { constructor(readonly engine: Engine) {} }

        if (process.env.NEVER_SET) loadInjectionContainer("./payments", { defaultNamespace: "sandbox" });
        else loadInjectionContainer("./payments");

        injectAsync(typeKey<Db>()).then(async () => {
          const reader = await injectAsync<LineReader>();
          console.log(inject<Db>().name, reader.stream.name, construct(Car).engine.part, inject<Gateway>().name);
        });`,
      "src/payments/gateway.ts": `import { injectable } from "typewire"; @injectable export class Gateway { name = "gateway"; }`,
      "src/host.ts": `
        import { inject, loadInjectionContainer } from "typewire";
        import type { Plugin } from "./plugins/one";
        loadInjectionContainer("./payments");
        import(\`./plugins/\${["one"][0]}.js\`).then(() => console.log(inject<Plugin>().name));`,
      "src/tenants.ts": `
        import { createContainer, inject, loadInjectionContainer } from "typewire";
        export interface Theme { name: string }
        const [dark, light] = [createContainer(), createContainer()];
        dark.run(() => loadInjectionContainer("./themes/dark"));
        light.run(() => loadInjectionContainer("./themes/light"));
        for (const tenant of [dark, light]) console.log(tenant.run(() => inject<Theme>().name));`,
      ...Object.fromEntries(
        ["dark", "light"].map((name) => [
          `src/themes/${name}.ts`,
          `import { injectableValue } from "typewire"; injectableValue<import("../tenants").Theme>({ name: "${name}" });`,
        ]),
      ),
      "src/plugins/one.ts": `import { injectable } from "typewire"; @injectable export class Plugin { name = "plugin"; }`,
    });
    expect(project.run()).to.equal("db stream made by hand gateway\n");
    expect(project.node(["dist/host.js"]).stdout).to.equal("plugin\n");
    expect(project.node(["dist/tenants.js"]).stdout).to.equal("dark\nlight\n");
  });
});
