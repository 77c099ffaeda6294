// Deno, in a project like that of `deno init`, with its packages in node_modules.
import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { compilers, install, matrixPackage } from "../../matrix/toolchains.mjs";
import { eventually, failed, succeeded, unmet } from "../../matrix/tools.mjs";
import { packageFolder, root } from "../../support/project.mjs";
import { answerOf, changeProviders, describeOn, freePort, shop, Stack } from "./stack.mjs";

const starter = {
  ...shop("", ".ts"),
  "deno.json": { tasks: { dev: "deno run --watch --allow-net=127.0.0.1 main.ts" } },
  "package.json": { name: "app", dependencies: { typewire: "*", typescript: "*" } },
  "main_test.ts": `import { offer } from "./shop.ts";
    Deno.test("offers", () => {
      if (offer() !== "pay by Card") throw new Error(offer());
    });`,
};

/** Deno takes a folder for an npm package only if its real path is in node_modules. */
function withCopies(project, compiler) {
  project.write({ "node_modules/typewire": null, "node_modules/typescript": null });
  for (const name of ["dist", "package.json"])
    fs.cpSync(path.join(packageFolder, name), project.path(`node_modules/typewire/${name}`), { recursive: true });
  fs.cpSync(compilers[compiler], project.path("node_modules/typescript"), { recursive: true, dereference: true });
  return install(project, {
    "typewire/node_modules": packageFolder === root ? path.join(root, "node_modules") : path.dirname(packageFolder),
    "@typescript": matrixPackage("@typescript"),
  });
}

describeOn("Deno", "Deno", (deno) => {
  const create = (files, compiler) => withCopies(new Stack(deno, { ...starter, ...files }).init(), compiler);
  /** The arguments of a task, with no download allowed. */
  function task(project, name, ...flags) {
    const [, verb, ...rest] = JSON.parse(project.read("deno.json")).tasks[name].split(" ");
    return [verb, "--cached-only", ...flags, ...rest];
  }

  it("follows its providers in the dev task after init, on TypeScript 6.0", async () => {
    const port = await freePort();
    const main = `import { offer } from "./shop.ts";
      if (import.meta.main) Deno.serve({ hostname: "127.0.0.1", port: ${port} }, () => new Response(offer()));`;
    const project = create({ "main.ts": main }, "6.0");
    const shows = (offer) => eventually(() => answerOf(port), offer);
    await project.background(task(project, "dev"), () => changeProviders(project, "", shows, ".ts"));
  });

  it("tests on TypeScript 7.1, which is another process, and stops at a wiring error", () => {
    const project = create({}, "7.1");
    const args = task(project, "test", "-A").filter((flag) => !flag.startsWith("--allow-"));
    expect(succeeded(project.start(...args))).to.include("1 passed");
    expect(failed(project.write({ "ask.ts": unmet.text }).start(...args))).to.match(unmet.error);
  });
});
