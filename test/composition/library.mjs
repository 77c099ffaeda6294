// A library of generics, a wrapper and a preset, and an app that brings the types. The library has seen none of them.
export const library = {
  "src/index.ts": `
    import { inject, injectable, injectableFactory, injectablePreset, injectableValue, typeName } from "typewire";
    import type { Given, TypeKey } from "typewire";
    export interface Entity { id: string }
    export interface Repo<T> { readonly table: string; rows?: T[] }
    @injectable({ singleton: true })
    class SqlRepo<T extends Entity> implements Repo<T> {
      readonly table: string;
      constructor(key: TypeKey<T>) { this.table = typeName(key); }
    }
    export interface Index<K> { keys?: K[] }
    injectableFactory(<K extends string | number>(): Index<K> => ({}));
    export interface Handler<C> { handle(command?: C): string }
    injectableFactory(
      <C>(inner: Handler<C>, key: TypeKey<C>): Handler<C> => ({ handle: () => typeName(key) + " " + inner.handle() }),
      { wraps: true },
    );
    export class Ping { sent = 0 }
    export class Purge { id = "all" }
    injectableValue<Handler<Ping>>({ handle: () => "pong" });
    injectableValue<Handler<Purge>>({ handle: () => "purged" });
    export abstract class Crud<T> { readonly repo = inject<Repo<T>>(); }
    export const service = injectablePreset({ singleton: true, group: "services" });
    @injectable export class Upload { constructor(readonly name: Given<string>) {} }
    export interface Db { readonly name: string }
    injectableValue<Db>({ name: "main" }, { primary: true });
    injectableValue<Db>({ name: "replica" }, { qualifier: "replica" });
    export class Reader {
      constructor(readonly db: Db = inject("replica"), readonly other: Db = { name: "default" }) {}
    }`,
};

export const app = {
  "src/services.ts": `
    import { Crud, service, type Handler } from "@acme/kit";
    export interface User { id: string }
    @service export class Users extends Crud<User> {}
    @service({ singleton: false }) class Greet implements Handler<User> { handle = () => "greeted" }`,
  "src/main.ts": `
    import { construct, inject, injectable, injectableFactory, injectMultiple, loadInjectionContainer, type Provider } from "typewire";
    import { Reader, type Handler, type Index, type Repo, type Upload } from "@acme/kit";
    import type { User, Users } from "./services.js";
    interface Note { id: number }
    @injectable class Inherits extends Reader {}
    @injectable class Forwards extends Reader {
      constructor(...args: ConstructorParameters<typeof Reader>) { super(...args); }
    }
    injectableFactory(
      <C extends { id: string }>(inner: Handler<C>): Handler<C> => ({ handle: () => inner.handle() + "!" }),
      { wraps: true },
    );
    class Probe<T> { readonly repo = inject<Repo<T>>({ optional: true }) }
    loadInjectionContainer();
    const users = inject<Users>({ group: "services" });
    console.log(users.repo.table, users.repo === inject<Repo<User>>(), users === inject<Users>());
    console.log(inject<Repo<Note>>({ optional: true }), inject<Index<User>>({ optional: true }), inject<Index<"a" | 1>>());
    console.log(inject<Handler<User>>().handle(), inject<Provider<Upload, [string]>>()("notes").name);
    console.log([inject(Inherits), inject(Forwards)].map(({ db, other }) => db.name + " " + other.name).join());
    console.log(injectMultiple<Handler<any>>().map((each) => each.handle()).join(), construct(Probe<Date>).repo);`,
};

export const APP_OUTPUT = `User true true
undefined undefined {}
User greeted! notes
replica main,replica main
Ping pong,Purge purged!,User greeted! undefined
`;
