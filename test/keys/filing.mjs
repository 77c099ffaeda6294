// One program of requests whose answers depend on how an injectable is filed. Each line of it that prints ends in a
// comment with what it must print.
const main = `
import { inject, injectMultiple, injectable, injectableFactory, injectableValue, injectAsync } from "typewire";
import { listInjectables, scopedValue, typeKey, withScope, type Named, type Provider } from "typewire";
import { override } from "typewire/testing";
import { Consumer, type Topic } from "./vendor.js";
import type { LegacyRule, Shape } from "legacy";
import { legacyRule, legacyRules } from "legacy";
const names = (items: readonly { name: string }[]) => items.map((item) => item.name).join();
const flag = Date.now() < 0;

// Bases
interface User { id: number }
interface Repo<T, Id = string> { name: string; find?(id: Id): T }
abstract class MemoryRepo<T extends { id: unknown }> implements Repo<T, T["id"]> { name = "memory" }
class Cached<T extends { id: unknown }> extends MemoryRepo<T> { override name = "cached" }
interface Tag { id: string }
interface Page { id: bigint }
interface Post { id: boolean }
injectableValue(new Cached<User>());
injectableFactory(() => new Cached<Tag>());
injectableFactory(async () => new Cached<Page>());
console.log(inject<Repo<User, number>>().name, inject<Repo<Tag>>().name); // cached cached
function repoOf<T extends { id: unknown }>() { return class implements Repo<T, T["id"]> { name = "mixin" } }
@injectable class Posts extends repoOf<Post>() {}
console.log(inject<Repo<Post, boolean>>().name); // mixin
class Changed<K extends string> implements Repo<\`\${K}Changed\`> { name = "changed" }
@injectable class NameChanged extends Changed<"name"> {}
console.log(inject<Repo<"nameChanged">>().name); // changed
class Sure<T> implements Repo<NonNullable<T>, keyof Tag> { name = "sure" }
@injectable class SureUser extends Sure<User | null> {}
console.log(inject<Repo<User, "id">>().name); // sure
@injectable class Audit extends Consumer<{ paid: User }, "paid"> { name = "audit" }
console.log(inject<Topic<User>>().name); // audit
interface Grow<T> { next?: T }
class Growing<T extends unknown[]> implements Grow<Growing<[T[number], ...T]>> {}
@injectable class Seed extends Growing<[User]> {}
console.log(inject<Grow<Growing<[User, User]>>>() instanceof Seed); // true

// Aliases
type Rule<T> = { name: string; ok?(value: T): boolean };
type UserRule = Rule<User>;
type AdminRule = Rule<User>;
injectableValue<UserRule>({ name: "user" });
injectableValue<AdminRule>({ name: "admin" });
injectableValue<Rule<User>>({ name: "plain" });
console.log(inject<UserRule>().name, inject<AdminRule>().name, inject<Rule<User>>().name); // user admin plain
console.log(names(injectMultiple<UserRule>()), names(inject<Rule<User>[]>())); // user,admin,plain user,admin,plain
console.log(typeKey<UserRule>().id, names(injectMultiple(typeKey<UserRule>()))); // app/main#UserRule user,admin,plain
console.log(inject(typeKey<Provider<AdminRule>>())().name, listInjectables<UserRule>().length); // admin 3
type TagRule = Rule<Tag>;
injectableValue<Rule<Tag>>({ name: "tag" });
const replaced = override<TagRule>({ name: "fake" });
console.log(inject<TagRule>().name, inject<Rule<Tag>>().name); // fake fake
replaced.restore();
console.log(withScope(() => (scopedValue<TagRule>({ name: "scoped" }), inject<Rule<Tag>>().name))); // scoped
type Env = Record<string, string>;
type Labels = Record<string, string>;
injectableValue<Env>({ name: "env" });
console.log(inject<Labels | undefined>()); // undefined
type Tree = Rule<Tree[]>;
type Json = string | Json[];
injectableValue<Tree>({ name: "tree" });
injectableValue<Repo<Json>>({ name: "json" });
console.log(inject<Tree>().name, inject<Repo<Json>>().name); // tree json
type Level = "debug" | "info";
injectableValue<("debug" | "info")[]>(["info"], { qualifier: "levels" });
console.log(inject<Level[]>("levels").join()); // info

// A library that knows only the ids as they are written
injectableValue<Shape<Date>>({ name: "new" });
console.log(names(injectMultiple<LegacyRule>()), inject<LegacyRule>().name); // old,new old
injectableValue<LegacyRule>({ name: "newer" }, { qualifier: "newer" });
console.log(names(legacyRules())); // old,newer
const hidden = override<LegacyRule>({ name: "fake" });
console.log(legacyRule().name, inject<LegacyRule>().name); // fake fake
hidden.restore();

// Values
const level: Level = "debug";
injectableValue(level);
type Mode = "fast" | "safe";
const mode: Mode = "safe";
injectableFactory(() => mode, { qualifier: "mode" });
@injectable class Log { constructor(readonly level: Level, readonly mode: Named<Mode> = "fast") {} }
console.log(inject<Log>().level, inject<Log>().mode); // debug safe
interface Titled { name: string }
interface Config extends Titled { port: number }
type Frozen = Readonly<Config>;
const frozen: Frozen = { name: "frozen", port: 1 };
injectableValue(frozen);
console.log(inject<Config>().name, inject<Titled>().name, inject<Readonly<Config>>().name); // frozen frozen frozen
injectableValue<Config>({ name: "open", port: 2 });
console.log(inject<Config>().name, inject<Frozen>().name); // open frozen
interface Sink { name: string }
injectableValue<Sink>({ name: "stdout" });
injectableFactory((): Sink | null => null);
injectableFactory((): Sink | undefined => undefined);
injectableFactory((): Sink | null | undefined => ({ name: "file" }));
console.log(names(injectMultiple<Sink>())); // stdout,file
console.log(injectMultiple<Sink | undefined>().map((sink) => sink?.name ?? typeof sink).join()); // stdout,undefined,file
interface Session { name: string }
const signIn = (name: string): Session | null => (name ? { name } : null);
@injectable class Menu { constructor(readonly session?: Session, readonly guest: Session = { name: "guest" }) {} }
const menu = (name: string) => withScope(() => (scopedValue(signIn(name)), inject<Menu>()));
console.log(menu("ann").session?.name, menu("").session, menu("").guest.name); // ann undefined guest
interface Store { name: string }
class Disk implements Store { name = "disk"; path = "/" }
class Cloud implements Store { name = "cloud"; bucket = "b" }
injectableFactory(async () => (flag ? new Disk() : new Cloud()));
async function later() {
  console.log((await injectAsync<Store>()).name, inject<Disk | undefined>()); // cloud undefined
  console.log((await injectAsync<Repo<Page, bigint>>()).name); // cached
}
void later();
`;

export const files = {
  "src/main.ts": main,
  "src/vendor.ts": `
    export interface Topic<T> { name: string; on?(event: T): void }
    interface Keyed<Events, K extends keyof Events> extends Topic<Events[K]> {}
    export abstract class Consumer<Events, K extends keyof Events> implements Keyed<Events, K> {
      abstract name: string; // A comment before the brace.
    }`,
  "node_modules/legacy/package.json": { name: "legacy", version: "1.0.0" },
  "node_modules/legacy/index.d.ts": `
    export type Shape<T> = { name: string; ok?(value: T): boolean };
    export type LegacyRule = Shape<Date>;
    export function legacyRule(): LegacyRule;
    export function legacyRules(): LegacyRule[];`,
  "node_modules/legacy/index.js": `
    const typewire = require("typewire/v1");
    const id = "legacy/index#LegacyRule";
    typewire.declareValue({ name: "LegacyRule", file: "legacy/index", types: [id], slot: 0 }, { name: "old" });
    exports.legacyRule = () => typewire.request(id).get();
    exports.legacyRules = () => typewire.list(id).get();`,
};

export const expected = [...main.matchAll(/console\.log.*; \/\/ (.*)/g)].map(([, line]) => line);
