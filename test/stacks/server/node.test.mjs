// Plain Node with typewire/register.
import { expect } from "chai";
import { describeOnNode } from "../../matrix/toolchains.mjs";
import { eventually, failed, succeeded, unmet } from "../../matrix/tools.mjs";
import { answerOf, changeProviders, freePort, shop, Stack } from "./stack.mjs";

const REGISTER = ["--import", "typewire/register"];
const tsconfig = (options) => ({
  compilerOptions: { target: "es2022", lib: ["es2022"], types: [], module: "nodenext", strict: true, ...options },
  include: ["src"],
});

/** Each import names a file that says how it was found. The files that say "wrong" must not run. */
const resolving = (type) => ({
  ...shop("src/"),
  "package.json": {
    name: "app",
    type,
    exports: { "./own": "./dist/own.js" },
    imports: { "#lib/*": "./dist/lib/*.js", "#mode": { testing: "./src/testing.ts", default: "./src/wrong.ts" } },
  },
  "tsconfig.json": tsconfig({ rootDir: "src", outDir: "dist", paths: { "@/*": ["./src/*"] } }),
  "dist/lib/stale.js": `throw new Error("wrong");`,
  "src/wrong.ts": `throw new Error("wrong");`,
  "src/db.ts": `export const db = "wrong";`,
  "src/db/index.ts": `export const db = "index";`,
  "src/db/user.ts": `export { db as dot } from ".";`,
  "src/db/deep/user.ts": `export { db as dots } from "..";`,
  "src/lib/stale.ts": `export const stale = "fresh";`,
  "src/lib/unbuilt.ts": `export const unbuilt = "unbuilt";`,
  "src/own.ts": `export const own = "own";`,
  "src/testing.ts": `export const mode = "testing";`,
  "src/plain.cjs": `exports.plain = "plain";`,
  "src/plain.d.cts": "export const plain: string;",
  "src/barrel.cts": `#!/usr/bin/env node\nexport * from "./inner.cjs";\nexport * from "./plain.cjs";`,
  "src/inner.cts": `export * from "./leaf.cjs";\nexport * from "./barrel.cjs";`,
  "src/leaf.cts": `export const leaf = typeof require.cache + typeof require.extensions;`,
  "src/main.ts": `#!/usr/bin/env node
    import { offer } from "@/shop.js";
    import { stale } from "#lib/stale";
    import { unbuilt } from "#lib/unbuilt";
    import { mode } from "#mode";
    import { own } from "app/own";
    import { dot } from "./db/user.js";
    import { dots } from "./db/deep/user";
    import { leaf, plain } from "./barrel.cjs";
    import { plain as aliased } from "@/plain.cjs";
    console.log(offer(), stale, unbuilt, mode, own, dot, dots, leaf, plain, aliased);`,
});

for (const major of [20, 22, 24]) {
  describeOnNode(major, `typewire/register on Node ${major}`, (node) => {
    for (const compiler of ["5.9", "7.1"]) {
      for (const type of ["module", "commonjs"]) {
        it(`resolves as TypeScript ${compiler} does in a package of type ${type}`, () => {
          const project = new Stack(node, resolving(type), { compiler });
          expect(succeeded(project.start("--conditions=testing", ...REGISTER, "src/main.ts"))).to.equal(
            "pay by Card fresh unbuilt testing own index index objectobject plain plain\n",
          );
        });
      }
    }

    it("gives CommonJS the real require, which Express and proxyquire need", () => {
      const files = {
        "package.json": { name: "app", type: "commonjs" },
        "tsconfig.json": tsconfig({ noResolve: true }),
        "src/clock.ts": `export const now = () => "real";`,
        "src/report.ts": `import { now } from "./clock";\nexport const report = () => now();`,
        "src/main.ts": `import express from "express";
          import proxyquire from "proxyquire";
          const { report } = proxyquire("./report", { "./clock": { now: () => "fake" } });
          console.log(typeof express().listen, report(), require.main === module);
          import("./outer.mjs");`,
        "src/outer.mts": `import Fastify from "fastify";
          import { report } from "./report.js";
          console.log(typeof Fastify().listen, report());`,
      };
      const project = new Stack(node, files, { compiler: "7.1", packages: ["proxyquire"] });
      expect(succeeded(project.start(...REGISTER, "src/main.ts"))).to.equal("function fake true\nfunction real\n");
    });

    for (const [module, compiler] of [
      ["nodenext", major === 22 ? "5.9" : "7.1"],
      ["preserve", "7.1"],
    ]) {
      it(`runs top-level await in a package with no type, under "module": "${module}"`, () => {
        const files = {
          ...shop("src/"),
          "package.json": { name: "app" },
          "tsconfig.json": tsconfig({ module }),
          "src/count.ts": `export let count = await Promise.resolve(1);\nexport default () => count++;`,
          "src/main.ts": `import add, { count } from "./count";
            import { offer } from "./shop";
            add();
            console.log(offer(), count);`,
          "src/start.ts": `void import("./main");`,
          "src/name.ts": `export default "name";`,
          "src/late.ts": `import name from "./name";\nconsole.log(name, await Promise.resolve(typeof import.meta.url));`,
          "src/old.ts": `import name from "./name";
            console.log(name, typeof __dirname);
            Function("url", "return import(url)")(require("node:url").pathToFileURL(__dirname + "/late.ts").href);`,
        };
        const project = new Stack(node, files, { compiler });
        expect(succeeded(project.start(...REGISTER, "src/start.ts"))).to.equal("pay by Card 2\n");
        if (module === "preserve") return;
        expect(succeeded(project.start(...REGISTER, "src/old.ts"))).to.equal("name string\nname string\n");
      });
    }

    it("serves a starter after init, and follows its providers under --watch", async () => {
      const port = await freePort();
      const files = {
        ...shop("src/"),
        "package.json": { name: "app", type: "module", scripts: { dev: "tsx watch src/main.ts" } },
        "tsconfig.json": tsconfig(),
        "src/main.ts": `import { appendFileSync } from "node:fs";
          import { createServer } from "node:http";
          import { offer } from "./shop.js";
          appendFileSync("src/starts.log", ".");
          createServer((request, response) => response.end(offer())).listen(${port}, "127.0.0.1");`,
      };
      const project = new Stack(node, files, { compiler: "7.1" }).init();
      const [command, ...args] = JSON.parse(project.read("package.json")).scripts.dev.split(" ");
      expect(command).to.equal("node");
      await project.background(args, async (printed) => {
        const shows = (offer) => eventually(() => answerOf(port), offer);
        await changeProviders(project, "src/", shows);
        project.write({ "src/ask.ts": unmet.text.replace("interface", "export interface") });
        await eventually(printed, /Nothing provides Absent[^]*Failed running/);
        project.write({
          "src/payments/absent.ts": `import { injectable } from "typewire";
            import type { Absent } from "../ask.js";
            @injectable export class Present implements Absent { a = 1 as const; }`,
        });
        await shows("pay by Wire");
      });
      // A file that the program writes beside its sources starts nothing.
      expect(project.read("src/starts.log").length).to.be.within(5, 8);
    });

    it("runs what tsx would: the syntax of ESNext, JSON with no attribute, and a source that JavaScript names", () => {
      const files = {
        "package.json": { name: "app", type: "module", version: "1.2.3" },
        "tsconfig.json": tsconfig({ target: "esnext", lib: undefined, module: "preserve", resolveJsonModule: true }),
        "src/old.js": `export { name } from "./name.js";`,
        "src/old.cjs": `module.exports = require("./size.cjs");`,
        "src/name.ts": `export const name = "name";`,
        "src/size.cts": `export const size = 2;`,
        "src/main.ts": `import { inject, injectable } from "typewire";
          import manifest, { version } from "../package.json";
          const kept = <T,>(member: T, _context: unknown) => member;
          @injectable class Lease implements Disposable {
            accessor count = 1;
            @kept [Symbol.dispose]() { console.log("disposed"); }
          }
          using lease = inject<Disposable>() as Lease;
          const [{ name }, old] = [await import(new URL("old.js", import.meta.url).href), await import("./old.cjs")];
          console.log(lease.count, version, manifest.name, name, old.default.size);`,
      };
      const project = new Stack(node, files, { compiler: major === 22 ? "5.9" : "7.1" });
      expect(succeeded(project.start(...REGISTER, "src/main.js"))).to.equal("1 1.2.3 app name 2\ndisposed\n");
    });

    it("names the import that finds no file", () => {
      const files = {
        "package.json": { type: "module" },
        "tsconfig.json": tsconfig(),
        "src/main.ts": `import "./no.js";`,
      };
      expect(failed(new Stack(node, files, { compiler: "7.1" }).start(...REGISTER, "src/main.ts"))).to.match(
        /Cannot find module '.*src\/no\.js' imported from .*main\.ts/,
      );
    });
  });
}
