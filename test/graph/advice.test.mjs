import { expectMarkedErrors } from "../support/marked-errors.mjs";
import { createProject } from "../support/project.mjs";

const files = {
  "src/lifetimes.ts": `export const SHARED = { singleton: true } as const;`,
  "src/main.ts": `import type { Request } from "express";
    import type { FastifyRequest } from "fastify";
    import type { Context } from "hono";
    import { inject, injectable, loadInjectionContainer } from "typewire";
    import { SHARED } from "./lifetimes";
    loadInjectionContainer();

    interface Db {}
    class Sqlite implements Db {}
    inject<Db>(); //! 91001 Sqlite (src/main.ts:9) would provide it, but is not @injectable.

    interface Log { level: number }
    @injectable class Console implements Log { level = 1 }
    inject<Partial<Log>>(); //! 91001 Partial<Log> is another key than Log, which is provided.

    inject<Request>(); //! 91001 expressScope<Request>()
    inject<FastifyRequest>(); //! 91001 fastifyScope<
    inject<Context>(); //! 91001 honoScope<Context>()

    interface Repo {}
    @injectable({ primary: true })
    class Cached implements Repo { constructor(inner: Repo) {} } //! 91003 Declare the other injectable

    @injectable({ scoped: true }) class User {}
    @injectable(SHARED) class Audit { constructor(user: User) {} } //! 91004 Singleton Audit
    @injectable({ ...SHARED, group: "g" }) class Trail { constructor(user: User) {} } //! 91004 Singleton Trail
    const changing = { singleton: true };
    @injectable(changing) class Unknown { constructor(user: User) {} }`,
};

describe("the graph check", () => {
  it("names the likely cause of common mistakes, and reads options that are declared as const", () => {
    expectMarkedErrors(files, createProject(files).compile());
  });
});
