// A library, `@acme/kit`, and an app that uses it. Each provides what the other asks for.
import fs from "node:fs";
import { expect } from "chai";
import { createProject } from "../support/project.mjs";

export const kitSources = {
  "src/index.ts": `
    import { loadInjectionContainer } from "typewire";
    export type { Clock as TimeSource, Tag } from "./clock.js";
    export type { default as Greeter } from "./greeter.js";
    export type { Repo, Shapes, Store } from "./types/repo.js";
    export { Level } from "./types/repo.js";
    export { Job } from "./jobs/job.js";
    export { Task } from "./jobs/task.js";
    export * as audit from "./audit.js";
    export { describeApp } from "./describe.js";
    loadInjectionContainer("./services");`,
  "src/clock.ts": `
    /** The app provides it. */
    export interface Clock { now(): string }
    export type Tag = string & { readonly brand: "tag" };`,
  "src/greeter.ts": `export default interface Greeter { greet(name: string): string }`,
  "src/audit.ts": `export interface Sink { write(): string }`,
  "src/types/repo.ts": `
    export interface Repo<T> { first(): T }
    export enum Level { Low, High }
    export namespace Shapes { export interface Circle { radius: number } }
    export function openStore() { return { size: 3 }; }
    export type Store = ReturnType<typeof openStore>;`,
  // No entry point exports either `Options`.
  "src/jobs/job.ts": `
    import { injectableValue } from "typewire";
    interface Options { retries: number }
    injectableValue<Options>({ retries: 2 });
    export abstract class Job { constructor(readonly options: Options) {} }`,
  "src/jobs/task.ts": `
    import { injectableValue } from "typewire";
    interface Options { title: string }
    injectableValue<Options>({ title: "sweep" });
    export abstract class Task { constructor(readonly options: Options) {} }`,
  "src/services/polite.ts": `
    import { injectable, injectableFactory } from "typewire";
    import type { Clock } from "../clock.js";
    import type Greeter from "../greeter.js";
    import { openStore } from "../types/repo.js";
    import type { Store } from "../types/repo.js";
    @injectable({ singleton: true })
    class Polite implements Greeter {
      constructor(private clock: Clock) {}
      greet(name: string) { return "Good " + this.clock.now() + ", " + name; }
    }
    injectableFactory((): Store => openStore());`,
  "src/describe.ts": `
    import { inject } from "typewire";
    import type { Sink } from "./audit.js";
    import type { Clock, Tag } from "./clock.js";
    import type { Level, Repo, Shapes } from "./types/repo.js";
    export function describeApp(): unknown[] {
      const time = inject<Repo<Clock>>().first().now();
      return [time, inject<Tag>(), inject<Level>(), inject<Shapes.Circle>().radius, inject<Sink>().write()];
    }`,
  ...Object.fromEntries(
    ["pg", "mysql"].flatMap((name) => [
      [`src/${name}/index.ts`, `export type { Config } from "./config.js"; export { connect } from "./connect.js";`],
      [`src/${name}/config.ts`, `export interface Config { url: string }`],
      [
        `src/${name}/connect.ts`,
        `import { inject } from "typewire";
        import type { Clock } from "../clock.js";
        import type { Config } from "./config.js";
        export const connect = (clock: Clock = inject()): string => inject<Config>().url + " " + clock.now();`,
      ],
    ]),
  ),
};

export const appSources = {
  "src/main.ts": `
    import { inject, injectable, injectableValue, loadInjectionContainer, typeKey } from "typewire";
    import { describeApp, Job, Level, Task } from "@acme/kit";
    import type { audit, Greeter, Repo, Shapes, Store, Tag, TimeSource } from "@acme/kit";
    import * as mysql from "@acme/kit/mysql";
    import * as pg from "@acme/kit/pg";
    declare const console: { log(...parts: unknown[]): void };
    @injectable class Morning implements TimeSource { now() { return "morning"; } }
    @injectable class Clocks implements Repo<TimeSource> { first() { return { now: () => "noon" }; } }
    @injectable class Backup extends Job {}
    @injectable class Chore extends Task {}
    injectableValue<Tag>("red" as Tag);
    injectableValue<Level>(Level.High);
    injectableValue<Shapes.Circle>({ radius: 7 });
    injectableValue<audit.Sink>({ write: () => "written" });
    injectableValue<pg.Config>({ url: "pg://" });
    injectableValue<mysql.Config>({ url: "mysql://" });
    loadInjectionContainer();
    console.log(inject<Greeter>().greet("Ada"), inject<Store>().size);
    console.log(...describeApp());
    console.log(inject(Backup).options.retries, inject(Chore).options.title, pg.connect(), mysql.connect());
    console.log(typeKey<Repo<TimeSource>>().id, typeKey<pg.Config>().id, typeKey<mysql.Config>().id);`,
};

export const APP_OUTPUT = `Good morning, Ada 3
noon red 1 7 written
2 sweep pg:// morning mysql:// morning
@acme/kit/types/repo#Repo<@acme/kit/clock#Clock> @acme/kit/pg/config#Config @acme/kit/mysql/config#Config
`;

/** The `exports` of the kit, from a function that gives the target of `index`, `pg/index` or `mysql/index`. */
export function kitExports(target) {
  return { ".": target("index"), "./pg": target("pg/index"), "./mysql": target("mysql/index") };
}

export function kitPackage(fields) {
  return {
    name: "@acme/kit",
    version: "1.0.0",
    files: ["dist"],
    exports: kitExports((entry) => `./dist/${entry}.js`),
    peerDependencies: { typewire: "*" },
    ...fields,
  };
}

/** No Node types: they would be most of the time that a compile takes. */
export const LEAN = { types: [], lib: ["es2022", "esnext.disposable"] };

export function createKit({ fields, compilerOptions, files } = {}) {
  return createProject(
    { ...kitSources, "package.json": kitPackage(fields), ...files },
    { compilerOptions: { ...LEAN, declaration: true, ...compilerOptions }, plugin: { graph: "off" } },
  );
}

export function createApp(files = appSources, { compilerOptions, ...rest } = {}) {
  return createProject(files, { compilerOptions: { ...LEAN, ...compilerOptions }, ...rest });
}

export function build(project, options) {
  expect(project.compile(options)).to.deep.equal([]);
  return project;
}

/** Copies what a package publishes into another project's node_modules. */
export function installCopy(project, library) {
  const { name, files = ["dist"] } = JSON.parse(library.read("package.json"));
  for (const item of ["package.json", ...files]) {
    fs.cpSync(library.path(item), project.path(`node_modules/${name}/${item}`), { recursive: true });
  }
  return project;
}

/** Bundles declarations with rollup-plugin-dts. `input` maps the names of bundles to files of the project. */
export async function bundleDeclarations(project, input, { dir = "dist", inline = [] } = {}) {
  const [{ rollup }, { dts }] = await Promise.all([import("rollup"), import("rollup-plugin-dts")]);
  const bundle = await rollup({
    input: Object.fromEntries(Object.entries(input).map(([name, file]) => [name, project.path(file)])),
    external: (id) => /^[@a-z]/.test(id) && !/^\w:/.test(id) && !inline.includes(id),
    plugins: [dts({ respectExternal: true, tsconfig: project.path("tsconfig.json") })],
  });
  const { output } = await bundle.generate({ format: "es" });
  const old = fs.readdirSync(project.path(dir), { recursive: true }).filter((name) => name.endsWith(".d.ts"));
  project.write(Object.fromEntries(old.map((name) => [`${dir}/${name}`, null])));
  return project.write(Object.fromEntries(output.map(({ fileName, code }) => [`${dir}/${fileName}`, code])));
}
