import type { Server } from "node:http";
import type { Readable } from "node:stream";
import { typeKey, type Provider, type TypeKey } from "typewire";
import type * as all from "./barrel.js";
import type { Person, Timer } from "./barrel.js";
import type Clock from "./types.js";
import type { Billing, Level, Merged, Only, Order, Repo, User } from "./types.js";

/** Prints the one id that all the keys must have. */
function one(...keys: TypeKey<unknown>[]) {
  console.log([...new Set(keys.map((key) => key.id))].join(" BUT ALSO ").split("app/type-ids/").join(""));
}

type Same = User;
one(typeKey<User>(), typeKey<Person>(), typeKey<all.User>(), typeKey<import("./types.js").User>(), typeKey<Same>());
one(typeKey<Clock>(), typeKey<Timer>());
one(typeKey<Billing.User>());
one(typeKey<Merged>());
one(typeKey<Repo<User>>(), typeKey<Repo<Person, number>>());
one(typeKey<Repo<Order>>());
one(typeKey<Repo<User, string>>());
one(typeKey<Repo<User | Order>>(), typeKey<Repo<Order | User>>());
one(typeKey<Repo<undefined | User | null | boolean>>());
one(typeKey<Repo<"b" | "a" | 1>>());
one(typeKey<Repo<[User, Order?, ...string[]]>>());
one(typeKey<Repo<User & Merged>>(), typeKey<Repo<Merged & User>>());
one(typeKey<User[]>(), typeKey<Array<Person>>());
one(typeKey<readonly User[]>());
one(typeKey<Provider<User>>());
one(typeKey<Map<string, User>>());
one(typeKey<Server>());
one(typeKey<Readable>());
one(typeKey<Level>());
one(typeKey<Level.High>());
one(typeKey<Only>(), typeKey<Only.One>());

type Settings = { port: number };
type Twin = { port: number };
type Handler = (user: User) => void;
type Small = Pick<User, "id">;
type UserId = string & { readonly brand: "user" };
type OrderId = string & { readonly brand: "order" };
type Shape = User | Order;
type Tree = Tree[];
const open = () => ({ close() {} });
type Connection = ReturnType<typeof open>;
type AlsoConnection = Connection;
const modes = ["fast", "safe"] as const;
type Mode = (typeof modes)[number];
one(typeKey<Settings>());
one(typeKey<Twin>());
one(typeKey<Handler>());
one(typeKey<Small>());
one(typeKey<UserId>());
one(typeKey<OrderId>());
one(typeKey<Shape>());
one(typeKey<Shape | undefined>());
one(typeKey<Tree>());
one(typeKey<Connection>(), typeKey<AlsoConnection>());
one(typeKey<Repo<Connection>>());
one(typeKey<Mode>());

class Thing {}
one(typeKey<typeof Thing>());

function first() {
  interface Local {}
  one(typeKey<Local>());
}
first();
{
  interface Settings {}
  one(typeKey<Settings>());
}
{
  interface Settings {}
  one(typeKey<Settings>());
}
