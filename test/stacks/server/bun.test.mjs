// Bun: running, `bun test` and `Bun.build`, in a project like that of `bun init`.
import { expect } from "chai";
import { eventually, failed, succeeded, unmet } from "../../matrix/tools.mjs";
import { answerOf, changeProviders, describeOn, freePort, shop, Stack } from "./stack.mjs";

const starter = {
  ...shop("", ".ts"),
  "package.json": {
    name: "app",
    module: "index.ts",
    type: "module",
    private: true,
    devDependencies: { "@types/bun": "latest" },
    peerDependencies: { typescript: "^6" },
  },
  "tsconfig.json": {
    compilerOptions: {
      lib: ["ESNext"],
      target: "ESNext",
      module: "Preserve",
      moduleDetection: "force",
      jsx: "react-jsx",
      allowJs: true,
      types: ["bun"],
      moduleResolution: "bundler",
      allowImportingTsExtensions: true,
      verbatimModuleSyntax: true,
      noEmit: true,
      strict: true,
      skipLibCheck: true,
      paths: { "@/*": ["./*"] },
    },
  },
  "index.ts": `import { injectableFactory, inject } from "typewire";
    import { offer } from "@/shop";
    interface Place { line: string }
    injectableFactory(
      (): Place => ({ line: "" }),
      { singleton: true },
    );
    console.log(offer(), /index\\.ts:(\\d+)/.exec(new Error().stack!)?.[1], inject<Place>().line);`,
  "shop.test.ts": `import { expect, test } from "bun:test";
    import { offer } from "./shop";
    test("offers", () => expect(offer()).toBe("pay by Card"));`,
  "build.ts": `import typewire from "typewire/bun";
    await Bun.build({ entrypoints: ["index.ts"], outdir: ".out", target: "bun", minify: true, plugins: [typewire()] });`,
};

for (const compiler of ["6.0", "7.1"]) {
  describeOn("Bun", `Bun with TypeScript ${compiler}`, (bun) => {
    const create = (files) => new Stack(bun, { ...starter, ...files }, { compiler, packages: ["@types/bun"] });

    it("runs with --preload and names source lines, and after init tests and bundles", () => {
      const project = create();
      expect(succeeded(project.start("--preload", "typewire/register", "index.ts"))).to.equal("pay by Card 8 \n");
      const tests = project.init().start("test");
      succeeded(tests);
      expect(tests.stderr).to.include("1 pass");
      const bare = (script) => project.write({ "bare.toml": "" }).start("--config=bare.toml", script);
      // On 7.1 the script of the build is itself preloaded, as it is for a user.
      succeeded(compiler === "7.1" ? project.start("build.ts") : bare("build.ts"));
      expect(succeeded(bare(".out/index.js"))).to.match(/^pay by Card /);
    });

    if (compiler === "7.1") {
      it("stops a run, a test and a bundle at a wiring error", () => {
        const project = create({ "ask.ts": unmet.text }).init();
        for (const command of ["index.ts", "test", "build.ts"]) {
          expect(failed(project.start(command)), command).to.match(unmet.error);
        }
      });
    }

    const mode = compiler === "6.0" ? "--hot" : "--watch";
    it(`follows its providers under ${mode}`, async () => {
      const port = await freePort();
      const project = create({
        "index.ts": `import { offer } from "./shop";
          Bun.serve({ hostname: "127.0.0.1", port: ${port}, fetch: () => new Response(offer()) });`,
      }).init();
      const shows = (offer) => eventually(() => answerOf(port), offer);
      await project.background([mode, "index.ts"], () => changeProviders(project, "", shows, ".ts"));
    });
  });
}
