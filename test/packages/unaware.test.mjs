// The ids of packages that know nothing of typewire, and so have no manifest.
import { expect } from "chai";
import { build, createApp, installCopy } from "./kit.mjs";

const printing = (types) => `
  import { typeKey } from "typewire";
  declare const console: { log(text: string): void };
  ${types.map((type) => `console.log(typeKey<${type}>().id);`).join("\n")}`;

const idsIn = (app, entry) => app.run(entry).trimEnd().split("\n");

describe("a package built without typewire", () => {
  it("has the same ids as sources and as declarations", () => {
    const names = ["index.ts", "db.ts", "lib/queue.ts", "types/index.ts", "modern.mts", "user-provider.ts"];
    const sources = Object.fromEntries(names.map((name) => [`src/${name}`, "export interface Port { open(): void }"]));
    const manifest = { name: "contracts", types: "dist/index.d.ts" };
    const contracts = createApp({ ...sources, "package.json": manifest }, { compilerOptions: { declaration: true } });
    build(contracts, { stock: true });
    const main = (folder) => printing(names.map((name) => `import("${folder}/${name.replace(/ts$/, "js")}").Port`));

    const installed = installCopy(createApp({ "src/main.ts": main("contracts/dist") }), contracts);
    const inTree = Object.entries({ ...sources, "package.json": manifest });
    const beside = createApp(
      {
        "src/main.ts": main("../contracts/src"),
        ...Object.fromEntries(inTree.map(([name, text]) => [`contracts/${name}`, text])),
      },
      { compilerOptions: { rootDir: "." } },
    );
    const expected = names.map((name) => `contracts/${name.replace(/\.m?ts$/, "")}#Port`);
    expect(idsIn(installed)).to.deep.equal(expected);
    expect(idsIn(beside, "dist/src/main.js")).to.deep.equal(expected);
  });

  it("has one id per type across module formats and versions, and two for two types", () => {
    const pool = "export interface Pool { size: number }";
    const layouts = [
      ["index.d.ts", "pool/index#Pool"],
      ["dist/index.d.mts", "pool/index#Pool"],
      ["dist/index.d.cts", "pool/index#Pool"],
      ["dist/esm/core/pool.d.ts", "pool/core/pool#Pool"],
      ["dist/commonjs/core/pool.d.ts", "pool/core/pool#Pool"],
      ["lib.esm/core/pool.d.ts", "pool/core/pool#Pool"],
      ["dist-types/ts3.4/core/pool.d.ts", "pool/core/pool#Pool"],
      ["dist/shared-Bq3x_k9Z.d.mts", "pool/shared#Pool"],
      ["dist/shared.d-DkWqzRtA.d.ts", "pool/shared#Pool"],
      ["dist/shared-provider.d.ts", "pool/shared-provider#Pool"],
    ];
    // Each is a version of its own, installed under an alias.
    const versions = layouts.flatMap(([path], at) => [
      [`node_modules/v${at}/package.json`, { name: "pool", version: `${at}.0.0` }],
      [`node_modules/v${at}/${path}`, pool],
    ]);
    const app = createApp({
      ...Object.fromEntries(versions),
      "node_modules/@types/acme__old/package.json": { name: "@types/acme__old" },
      "node_modules/@types/acme__old/index.d.ts": pool,
      "node_modules/bare/index.d.ts": pool,
      "node_modules/clash/package.json": { name: "clash" },
      "node_modules/clash/lib/x.d.ts": `${pool} export interface Only { one: 1 }`,
      "node_modules/clash/types/x.d.ts": pool,
      "src/main.ts": printing([
        ...layouts.map(([path], at) => `import("v${at}/${path.replace(/\.d\.([cm]?)ts$/, ".$1js")}").Pool`),
        ...["@acme/old", "bare", "clash/lib/x", "clash/types/x"].map((name) => `import("${name}").Pool`),
        `import("clash/lib/x").Only`,
      ]),
    });
    expect(idsIn(app)).to.deep.equal([
      ...layouts.map(([, id]) => id),
      ...["@acme/old/index#Pool", "bare/index#Pool", "clash/./lib/x#Pool", "clash/./types/x#Pool", "clash/x#Only"],
    ]);
  });
});

describe("files of one package whose ids could coincide", () => {
  it("get different ones", () => {
    const names = ["src/db.ts", "src/db.mts", "src/db.cts", "src/db/index.ts", "db.ts", "src/a b#c.ts"];
    const app = createApp(
      {
        ...Object.fromEntries(names.map((name) => [name, "export interface Db { open(): void }"])),
        "src/main.ts": printing(names.map((name) => `import("../${name.replace(/ts$/, "js")}").Db`)),
      },
      { compilerOptions: { rootDir: "." } },
    );
    const paths = ["db", "db.mts", "db.cts", "db/index", "./db", "a%20b%23c"];
    expect(idsIn(app, "dist/src/main.js")).to.deep.equal(paths.map((path) => `app/${path}#Db`));
  });
});
