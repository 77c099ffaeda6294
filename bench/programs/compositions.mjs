// Closed generics and wrappers. The peers have neither, so only hand-wired code is compared.
import { loop } from "./scenarios.mjs";
import { lines } from "./sources.mjs";

/** `type` is what typewire is asked for, `byHand` the same without it, and `gives` how the result describes itself. */
export const compositions = [
  {
    id: "generic",
    label: "Closed generic, transient",
    type: "Repo<User>",
    byHand: "new SqlRepo<User>(db)",
    gives: "repo on db",
  },
  {
    id: "generic-singleton",
    label: "Closed generic, singleton",
    type: "Log<User>",
    byHand: "log",
    gives: "log",
    shared: true,
  },
  {
    id: "wrapped",
    label: "Transient in a wrapper",
    type: "Prices",
    byHand: "new CachedPrices(new RemotePrices(db))",
    gives: "cached prices on db",
  },
  {
    id: "wrapped-singleton",
    label: "Singleton in a wrapper",
    type: "Users",
    byHand: "users",
    gives: "cached users",
    shared: true,
  },
];

export function compositionSource(wired) {
  const on = (options = "") => (wired ? `@injectable(${options})` : "");
  const [singleton, wraps] = [on("{ singleton: true }"), on("{ wraps: true }")];
  return `
${wired ? `import { inject, injectable } from "typewire";` : ""}
interface User { id: number }
interface Repo<T> { describe(row?: T): string }
interface Prices { describe(): string }
interface Users { describe(): string }
${singleton} class Db { name = "db"; }
${singleton} class Log<T> { describe(_about?: T) { return "log"; } }
${on()} class SqlRepo<T> implements Repo<T> { constructor(readonly db: Db) {} describe() { return "repo on " + this.db.name; } }
${on()} class RemotePrices implements Prices { constructor(readonly db: Db) {} describe() { return "prices on " + this.db.name; } }
${wraps} class CachedPrices implements Prices { constructor(readonly inner: Prices) {} describe() { return "cached " + this.inner.describe(); } }
${singleton} class SqlUsers implements Users { describe() { return "users"; } }
${wraps} class CachedUsers implements Users { constructor(readonly inner: Users) {} describe() { return "cached " + this.inner.describe(); } }
${wired ? "" : "const db = new Db(), log = new Log<User>(), users = new CachedUsers(new SqlUsers());"}
export const runners = {
${lines(compositions, ({ id, type, byHand }) => `  "${id}": (count: number, kept: unknown[]) => { ${loop(wired ? `inject<${type}>()` : byHand)} },`)}
};`;
}
