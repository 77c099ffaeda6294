// Nest's CLI, in a project like that of `nest new`.
import { expect } from "chai";
import fs from "node:fs";
import { describeOnNode } from "../../matrix/toolchains.mjs";
import { eventually, failed, succeeded, unmet } from "../../matrix/tools.mjs";
import { answerOf, changeProviders, freePort, shop, Stack, stackPackage } from "./stack.mjs";

const NEST = `${stackPackage("@nestjs/cli")}/bin/nest.js`;
const packages = ["@nestjs/common", "@nestjs/core", "@nestjs/platform-express", "reflect-metadata", "rxjs"];

const starter = (type, options) => ({
  ...shop("src/"),
  "package.json": {
    name: "app",
    type,
    scripts: { build: "nest build", start: "nest start", "start:dev": "nest start --watch" },
    dependencies: Object.fromEntries(packages.map((name) => [name, "*"])),
    devDependencies: { "@nestjs/cli": "*", typescript: "*" },
  },
  "nest-cli.json": { sourceRoot: "src", compilerOptions: { deleteOutDir: true } },
  "tsconfig.json": {
    compilerOptions: {
      module: "nodenext",
      target: "ES2023",
      isolatedModules: true,
      declaration: true,
      removeComments: true,
      emitDecoratorMetadata: true,
      experimentalDecorators: true,
      sourceMap: true,
      outDir: "./dist",
      rootDir: ".",
      incremental: true,
      skipLibCheck: true,
      strict: true,
      types: ["node"],
      paths: { "@/*": ["./src/*"] },
      ...options,
    },
  },
  "tsconfig.build.json": { extends: "./tsconfig.json", compilerOptions: { rootDir: "./src" }, include: ["src"] },
  "src/app.controller.ts": `import { Controller, Get } from "@nestjs/common";
    import { inject } from "typewire";
    import { Till } from "@/shop.js";
    @Controller()
    export class AppController {
      constructor(private readonly till: Till) {}
      @Get()
      offer(): string {
        const same = this.till.payments.length === inject<Till>().payments.length;
        return same ? \`pay by \${this.till.payments.map(({ label }) => label)}\` : "";
      }
    }`,
  "src/app.module.ts": `import { Module } from "@nestjs/common";
    import { inject } from "typewire";
    import { AppController } from "./app.controller.js";
    import { Till } from "@/shop.js";
    @Module({ controllers: [AppController], providers: [{ provide: Till, useFactory: () => inject<Till>() }] })
    export class AppModule {}`,
  "src/main.ts": `import { NestFactory } from "@nestjs/core";
    import { AppModule } from "./app.module.js";
    void NestFactory.create(AppModule).then((app) => app.listen(process.env.PORT!, "127.0.0.1"));`,
});

describeOnNode(24, "Nest's CLI", (node) => {
  it("is refused by typewire check with only a tsconfig entry, and after init builds a server that runs", async () => {
    const PORT = await freePort();
    const plugins = [{ transform: "typewire/transformer", transformProgram: true }];
    const project = new Stack(node, starter("commonjs", { plugins }), { packages, env: { PORT } });
    expect(failed(project.typewire("check"))).to.include("typewire/nest");

    succeeded(project.init().typewire("check"));
    succeeded(project.start(NEST, "build"));
    await project.background(["dist/main.js"], () => eventually(() => answerOf(PORT), "pay by Card"));

    const printed = failed(project.write({ "src/ask.ts": unmet.text }).start(NEST, "build"));
    expect(printed.match(/Nothing provides Absent/g)).to.have.length(1);
  });

  it("leaves no build info that could hide a change, and asks to run again where it finds some", () => {
    const files = { ...starter("commonjs"), "nest-cli.json": { sourceRoot: "src" }, "src/main.ts": "export {};" };
    const project = new Stack(node, files, { packages }).init();
    project.write({ "src/app.module.ts": null, "src/app.controller.ts": null, "tsconfig.build.tsbuildinfo": "{}" });
    expect(failed(project.start(NEST, "build"))).to.include("tsconfig.build.tsbuildinfo came from a build without");
    succeeded(project.start(NEST, "build"));
    expect(fs.readdirSync(project.directory).join()).to.not.include("tsbuildinfo");
    expect(project.read("dist/shop.js")).to.include("payments/card");
  });

  it("follows its providers under nest start --watch, and counts a wiring error", async () => {
    const PORT = await freePort();
    const project = new Stack(node, starter("module"), { packages, env: { PORT } }).init();
    await project.background([NEST, "start", "--watch"], async (printed) => {
      const shows = (offer) => eventually(() => answerOf(PORT), offer);
      await changeProviders(project, "src/", shows);
      project.write({ "src/ask.ts": unmet.text });
      await eventually(printed, /Nothing provides Absent[^]*Found 1 error/);
      project.write({ "src/ask.ts": null, ...shop("src/") });
      await shows("pay by Card,Wire");
    });
  });
});
