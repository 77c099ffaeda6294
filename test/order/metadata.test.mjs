// An import that is written for a type, and that `emitDecoratorMetadata` keeps, as in every controller of Nest.
import { expect } from "chai";
import { createProject } from "../support/project.mjs";

const USERS = {
  constructor: "@mark export class User { constructor(service: Service) {} }",
  parameter: "export class User { constructor(@mark other: string, service: Service) {} }",
  property: "export class User { @mark service?: all.Service; }",
  method: "export class User { @mark make(): Service { return null!; } }",
  undecorated: "export class User { constructor(service: Service) {} }",
};

describe("a module that only decorator metadata imports", () => {
  const files = Object.entries(USERS).flatMap(([name, user]) =>
    Object.entries({
      main: `import { loadInjectionContainer } from "typewire";
        import { User } from "./user.js";
        loadInjectionContainer("./log");
        console.log(User.name);`,
      user: `import { Service } from "./service.js";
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
