import path from "node:path";
import { expect } from "chai";
import { checked, expectFindings, projectOf } from "../checked.mjs";
import { packageFolder } from "../../support/project.mjs";

const bin = path.join(packageFolder, "dist/transformer/hosts/cli/main.js");

describe("findings in a project with no load", () => {
  const sources = {
    "src/meter.ts": `@injectable export class Meter {}`,
    "src/gauge.ts": `@injectable export class Gauge {}`,
    "src/dial.ts": `@injectable export class Dial {}`,
    "src/script.ts": `import { Meter } from "./meter";
      inject<Meter>(); //! 91006 An import that is used only for types is erased.`,
    "src/index.ts": `export * from "./panel"; export * from "./dial";`,
    "src/panel.ts": `import { Gauge } from "./gauge"; import type { Dial } from "./dial";
      export interface Host {}
      @injectable export class Panel { constructor(gauge: Gauge, dial: Dial, host: Host) {} } //? 91006 Gauge (src/gauge.ts:1) provides it, but src/index.ts`,
  };

  it("reports a class whose import is erased, and nothing that a consumer may supply", () => {
    expectFindings(sources, checked(projectOf(sources)).listed);
  });

  it("reports nothing where a file that the compiler does not see may import the class", () => {
    const script = `import "./boot.js"; ${sources["src/script.ts"]}`;
    const project = projectOf({ ...sources, "src/script.ts": script, "src/boot.js": `require("./meter");` });
    expect(checked(project).listed).to.deep.equal([]);
  });

  it("lets a request in a try ask whether a consumer has supplied it", () => {
    const probing = {
      "src/index.ts": `export interface Host {}
        export function host() { try { return inject<Host>() } catch { return undefined } }
        export function sure() { try { return inject<Host>() } finally { console.log() } } //! 91001 Nothing provides Host.`,
    };
    expectFindings(probing, checked(projectOf(probing, { plugin: { graph: "strict" } })).listed);
  });

  it("reports nothing if the check is turned off", () => {
    expect(checked(projectOf(sources, { plugin: { graph: "off" } })).listed).to.deep.equal([]);
  });
});

describe("typewire check", () => {
  let project;
  before(() => {
    project = projectOf({
      "src/main.ts": `loadInjectionContainer();
        interface Host {} interface Mailer {} interface Log {} interface User {} interface Flag {} interface Secret {}
        @injectable({ qualifier: "a" }) class Db {}
        @injectable({ when: () => true }) class Smtp implements Mailer {}
        @injectable({ when: () => true }) class Json implements Log {}
        @injectable({ fallback: true }) class Plain implements Log {}
        @injectable class Signup { constructor(db: Db, log: Log, flag?: Flag) {} }
        expectInjectable<Host>();
        addResolver(() => undefined);
        export function run(key: TypeKey<Db>, name: string, known: "a") {
          scopedValue<User>({});
          inject<Signup>(); inject<Db>(known);
          inject<Mailer>();
          inject<Host>();
          inject<User>();
          inject(key);
          inject<Db>(name);
          inject<Secret>();
        }`,
    });
  });
  const check = (...flags) => project.node([bin, "check", ...flags]);

  it("passes with a warning, and ends with what it proved", () => {
    const { status, stdout } = check();
    expect(stdout.split("\n").filter((line) => !line.startsWith(" "))).to.deep.equal([
      "src/main.ts(18,11): warning TS91001: Nothing provides Secret.",
      "Checked 5 injectables: no errors, 1 warning.",
      "Proved 5 requests, and took 6 on trust. Add --verbose to list them.",
      "",
    ]);
    expect(stdout).to.include("If a resolver (src/main.ts:9) gives it, say so with expectInjectable<Secret>().");
    expect(status).to.equal(0);
  });

  it("fails on that warning with --strict, and lists what it trusts with --verbose", () => {
    const { status, stdout } = check("--strict", "--verbose");
    expect(stdout.split("\n").filter((line) => !line.startsWith(" "))).to.deep.equal([
      "src/main.ts(18,11): error TS91001: Nothing provides Secret.",
      "src/main.ts:13 - Mailer: Smtp (src/main.ts:4) has a `when`.",
      "src/main.ts:14 - Host: it is expected (src/main.ts:8).",
      "src/main.ts:15 - User: a scope must supply it (src/main.ts:11).",
      "src/main.ts:16 - a run-time key: its key is known only at run time.",
      "src/main.ts:17 - Db: its options are known only at run time.",
      "src/main.ts:18 - Secret: only a resolver can give it.",
      "Checked 5 injectables: 1 error.",
      "Proved 5 requests, and took 6 on trust.",
      "",
    ]);
    expect(status).to.equal(1);
  });
});

describe("what typewire check proves of a program that a script launches", () => {
  const app = {
    "src/db.ts": `@injectable export class Db {}`,
    "src/users.ts": `import type { Db } from "./db";
      @injectable export class Users { constructor(db: Db) {} }`,
    "src/app.ts": `import type { Users } from "./users"; loadInjectionContainer(); inject<Users>();`,
  };
  const report = (script) => projectOf({ ...app, "src/script.ts": script }).node([bin, "check", "--verbose"]).stdout;

  it("is all that it proves of the program alone", () => {
    expect(report(`void import("./app.js");`)).to.include("Proved 2 requests, and took 0 on trust.");
  });

  it("leaves out a file that the script may also import without the program", () => {
    expect(report(`void import("./app.js"); void import("./users.js");`))
      .to.match(/users\.ts:2 - Db: no import or load is certain to reach Db/)
      .and.include("Proved 1 request, and took 1 on trust.");
  });
});

describe("options in a constant", () => {
  it("are read under either spelling of a const assertion", () => {
    const project = projectOf({
      "src/main.ts": `loadInjectionContainer();
        const after = { singleton: true } as const;
        const before = <const>{ singleton: true };
        @injectable(after) class Db {}
        @injectable(before) class Log {}
        inject<Db>(); inject<Log>();`,
    });
    expect(project.node([bin, "check"]).stdout).to.include("Proved 2 requests, and took 0 on trust.");
  });
});
