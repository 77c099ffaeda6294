// An import that is written for a type, and that `emitDecoratorMetadata` keeps, as in every controller of Nest.
import { expect } from "chai";
import { build } from "esbuild";
import typewire from "../../dist/transformer/hosts/bundlers/esbuild.js";
import { createProject } from "../support/project.mjs";

const USERS = {
  constructor: "@mark export class User { constructor(service: Service) {} }",
  parameter: "export class User { constructor(@mark other: string, service: Service) {} }",
  property: "export class User { @mark service?: all.Service; }",
  method: "export class User { @mark make(): Service { return null!; } }",
  injectable: "@injectable export class User { constructor(service?: Service) {} }",
  undecorated: "export class User { constructor(service: Service) {} }",
};

describe("a module that only decorator metadata imports", () => {
  const files = Object.entries(USERS).flatMap(([name, user]) =>
    Object.entries({
      main: `import { loadInjectionContainer } from "typewire";
        import { User } from "./user.js";
        loadInjectionContainer("./log");
        console.log(User.name);`,
      user: `import { injectable } from "typewire";
        import { Service } from "./service.js";
        import * as all from "./service.js";
        const mark = (...args: unknown[]): any => {};
        ${user}`,
      service: `import { inject } from "typewire";
        import type { Log } from "./log.js";
        console.log(inject<Log>().name);
        export class Service {}`,
      log: `import { injectable } from "typewire";\n@injectable export class Log { name = "log"; }`,
    }).map(([file, text]) => [`src/${name}/${file}.ts`, text]),
  );
  let project;

  before(() => {
    const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true };
    project = createProject(Object.fromEntries(files), { compilerOptions });
    expect(project.compile()).to.deep.equal([]);
  });

  for (const name of Object.keys(USERS)) {
    const kept = name !== "undecorated";
    it(`${kept ? "has its providers first" : "is not evaluated"}: ${name}`, () => {
      const { stdout, stderr } = project.node([`dist/${name}/main.js`]);
      expect(stdout, stderr).to.equal(kept ? "log\nUser\n" : "User\n");
    });
  }
});

describe("a provider that only decorator metadata imports", () => {
  it("is evaluated first where the host writes no metadata", async () => {
    const project = createProject(
      {
        "src/main.ts": `import { loadInjectionContainer } from "typewire";
          import { name } from "./user.js";
          loadInjectionContainer();
          console.log(name);`,
        "src/user.ts": `import { inject, injectable } from "typewire";
          import { Service } from "./service.js";
          @injectable export class User { constructor(service: Service) {} }
          export const name = inject<Service>().log.name;`,
        "src/service.ts": `import { injectable } from "typewire";
          import { Log } from "./log.js";
          @injectable export class Service { constructor(readonly log: Log) {} }`,
        "src/log.ts": `import { injectable } from "typewire";\n@injectable export class Log { name = "log"; }`,
      },
      { plugin: { graph: "strict" }, compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
    );
    expect(project.run()).to.equal("log\n");
    const settings = { absWorkingDir: project.directory, entryPoints: ["src/main.ts"], outfile: "bundle.cjs" };
    await build({ ...settings, bundle: true, platform: "node", logLevel: "silent", plugins: [typewire()] });
    expect(project.node(["bundle.cjs"])).to.deep.equal({ status: 0, stdout: "log\n", stderr: "" });
  });
});
