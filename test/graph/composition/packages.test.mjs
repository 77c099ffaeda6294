import fs from "node:fs";
import { expect } from "chai";
import { checked, expectFindings, projectOf } from "../checked.mjs";

const library = {
  "package.json": { name: "kit", version: "1.0.0", main: "dist/index.js", types: "dist/index.d.ts" },
  "src/index.ts": `
    export interface Repo<T> {} export interface Codec<T> {} export interface Clock {} export interface Reader {}
    @injectable({ singleton: true }) export class SqlRepo<T extends { id: number }> implements Repo<T> { codec = inject<Codec<T>>() }
    @injectable({ wraps: true }) export class Timed<T> implements Codec<T> { constructor(inner: Codec<T>, clock: Clock) {} }
    @injectable export class Upload { constructor(name: Given<string>) {} }
    @injectable({ scoped: true }) export class Disk {}
    injectableAlias<Reader, Disk>();`,
};

const app = {
  "src/main.ts": `import "kit"; import type { Codec, Reader, Repo, Upload } from "kit"; loadInjectionContainer();
    class User { id = 1 } class Order { id = 2; total = 0 } class Note { text = "" }
    injectableValue<Codec<User>>({});
    inject<Repo<User>>(); //! 91001 Timed<User> needs Clock
    inject<Repo<Order>>(); //! 91001 SqlRepo<Order> needs Codec<Order>
    inject<Repo<Note>>(); //! 91001 Note fails the constraint of T
    inject<Provider<Upload, [string]>>();
    inject<Provider<Upload, [number]>>(); //! 91011 Ask for Provider<Upload, [name: string]>.
    @injectable({ singleton: true }) class Index { constructor(reader: Reader) {} } //! 91004 would keep scoped Disk`,
};

describe("the check of a package's composition", () => {
  it("closes its generics and wrappers for the app's types, and shows each fault at the app's request", () => {
    const kit = projectOf(library, { compilerOptions: { declaration: true } });
    expect(kit.compile()).to.deep.equal([]);
    const project = projectOf(app);
    for (const name of ["package.json", "dist"]) {
      fs.cpSync(kit.path(name), project.path(`node_modules/kit/${name}`), { recursive: true });
    }
    expectFindings(app, checked(project).listed);
  });
});
