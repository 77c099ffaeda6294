// Ways in which packages come to be installed: in two versions, under an alias, and as a sibling's sources.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { projectOn, typewire } from "../cli/command.mjs";
import { install } from "../matrix/toolchains.mjs";
import { packageFolder } from "../support/project.mjs";
import { build, createKit, installCopy } from "./kit.mjs";

const LOG = "declare const console: { log(text: unknown): void };";

function library(name, version, source, prepare = (project) => project) {
  const project = createKit({ fields: { name, version, exports: "./dist/index.js" } }).write({ src: null });
  return build(prepare(project.write({ "src/index.ts": source })));
}

const cache = (version) =>
  library(
    "cache",
    version,
    `import { injectable } from "typewire";
    @injectable export class Cache { version = "${version}" }`,
  );

/** `reports` keeps its own copy of `cache`, of which its declarations say nothing. */
function reports(copy) {
  const source = `import { inject } from "typewire";
    import "cache";
    import type { Cache } from "cache";
    export const report = (): string => inject<Cache>().version;`;
  const built = library("reports", "1.0.0", source, (project) => installCopy(project, copy));
  return (app) => {
    installCopy(app, built);
    fs.cpSync(built.path("node_modules"), app.path("node_modules/reports/node_modules"), { recursive: true });
    return app;
  };
}

function twoVersions(version) {
  const main = `import { inject, loadInjectionContainer } from "typewire";
import { Cache } from "cache";
import "reports";
loadInjectionContainer();
inject(Cache);`;
  const appWith = (own, nested, graph) =>
    reports(cache(nested))(installCopy(projectOn(version, { "src/main.ts": main }, { plugin: { graph } }), cache(own)));

  it("two major versions of a library are a warning that names both, and an error under strict", () => {
    const app = appWith("2.0.0", "1.4.0", "error");
    expect(typewire(app, "build")).to.include({
      status: 0,
      stdout: `src/main.ts(5,1): warning TS91405: Two major versions of cache share the key Cache, so an instance of one can be given for the other.
  cache 2.0.0 (node_modules/cache), used by app
  cache 1.4.0 (node_modules/reports/node_modules/cache), used by reports
  Make the packages agree on one version: \`npm explain cache\` shows who needs each.\n`,
    });
    app.write({ "tsconfig.json": app.read("tsconfig.json").replace('"error"', '"strict"') });
    expect(typewire(app, "build").stdout).to.include("error TS91405");
    const nested = "node_modules/reports/node_modules/cache/package.json";
    app.write({ [nested]: app.read(nested).replace("1.4.0", "2.3.0") });
    expect(typewire(app, "build")).to.include({ status: 0, stdout: "" });
  });

  it("two versions of a package built without typewire are reported only if both give a key", () => {
    const driver = (folder, release) => ({
      [`node_modules/${folder}/package.json`]: { name: "driver", version: release },
      [`node_modules/${folder}/index.d.ts`]: "export interface Pool { size: number }",
    });
    const app = projectOn(version, {
      ...driver("driver", "0.3.0"),
      ...driver("driver-old", "0.2.9"),
      "src/main.ts": `import { injectableValue } from "typewire";
        import type { Pool } from "driver";
        import type { Pool as Old } from "driver-old";
        export const old: Old = { size: 1 };
        injectableValue<Pool>({ size: 2 });`,
    });
    expect(typewire(app, "build")).to.include({ status: 0, stdout: "" });
    app.write({ "src/main.ts": `${app.read("src/main.ts")}\ninjectableValue(old);` });
    expect(typewire(app, "build").stdout).to.match(/TS91405[^]*driver 0\.2\.9[^]*driver 0\.3\.0/);
  });
}

function alias(version) {
  it("typewire works under an npm alias, with its options", () => {
    const files = {
      "package.json": { name: "app", type: "module", dependencies: { di: "npm:typewire@*" } },
      "src/markers.ts": `export { inject, injectable } from "di";`,
      "src/db.ts": `import { inject, injectable } from "./markers.js";
        @injectable export class Db { name = "db"; today = () => inject<Date>() }`,
      "src/main.ts": `import { inject, loadInjectionContainer } from "di";
        import type { Db } from "./db.js";
        ${LOG}
        loadInjectionContainer();
        console.log(inject<Db>().name);
        export const later = () => inject<Date>();`,
    };
    const app = install(projectOn(version, files, { plugin: { transform: "di/transformer", graph: "off" } }), {
      di: packageFolder,
    });
    expect(typewire(app, "build")).to.include({ status: 0, stdout: "" });
    for (const name of ["main", "db"])
      expect(app.read(`dist/${name}.js`))
        .to.include('"di/v1/core"')
        .and.not.match(/"typewire/);
    expect(app.node(["dist/main.js"]).stdout).to.equal("db\n");
  });

  it("typewire is found under an alias for its tarball, and for one of any name", () => {
    const importOf = (range, from) => {
      const files = {
        "package.json": { name: "app", type: "module", dependencies: { di: range } },
        "src/markers.ts": `export { injectable } from "di";`,
        "src/db.ts": `import { injectable } from "${from}"; @injectable({ scoped: true }) export class Db {}`,
      };
      const app = install(projectOn(version, files, { plugin: { transform: "di/transformer" } }), {
        di: packageFolder,
      });
      expect(typewire(app, "build")).to.include({ status: 0, stdout: "" });
      return /"(\w+)\/v1\/basics"/.exec(app.read("dist/db.js"))[1];
    };
    expect(importOf("file:../typewire-0.1.0.tgz", "./markers.js")).to.equal("di");
    expect(importOf("file:vendor/di.tgz", "di")).to.equal("di");
  });
}

export function appWithSibling(version) {
  const sibling = projectOn(version, {
    "package.json": { name: "billing", type: "module", exports: "./src/index.ts" },
    "src/index.ts": `import { inject, loadInjectionContainer } from "typewire";
export interface Invoices { total: number }
export interface Rates { vat: number }
export interface Ledger { lines: number }
export const ledger = () => inject<Ledger>();
loadInjectionContainer("./services");`,
    "src/services/invoices.ts": `import { injectable } from "typewire";
import type { Invoices, Rates } from "../index.js";
@injectable class Invoicing implements Invoices { total = 1; constructor(readonly rates: Rates) {} }`,
  });
  const main = `import { inject, injectableValue, loadInjectionContainer } from "typewire";
import "billing";
import type { Invoices, Ledger, Rates } from "billing";
injectableValue<Rates>({ vat: 19 });
injectableValue<Ledger>({ lines: 0 });
loadInjectionContainer();
inject<Invoices>();`;
  const app = install(projectOn(version, { "src/main.ts": main }, { type: "module" }), { billing: sibling.directory });
  return { app, sibling, main };
}

function siblingSources(version) {
  it("a sibling that is imported as source is checked with its loads and its requests", () => {
    const { app, sibling, main } = appWithSibling(version);
    expect(typewire(app, "check")).to.include({ status: 0 });
    app.write({ "src/main.ts": `${main.replace(/^injectableValue.*/gm, "")}\ninject<Date>();` });
    const billing = path.relative(app.directory, sibling.directory);
    expect(typewire(app, "check", "--strict").stdout.match(/^\S.*TS9.*/gm)).to.have.members([
      "src/main.ts(7,1): error TS91001: Nothing provides Rates.",
      "src/main.ts(8,1): error TS91001: Nothing provides Date.",
      `${billing}/src/index.ts(5,29): error TS91001: Nothing provides Ledger.`,
    ]);
  });
}

export function testInstalls(version) {
  describe(`installed packages on ${version}`, () => {
    for (const tests of [twoVersions, alias, siblingSources]) tests(version);
  });
}
