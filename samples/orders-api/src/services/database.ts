import type { Database } from "node-sqlite3-wasm";
import { injectableFactory } from "typewire";
import type { Settings } from "./settings.js";

const SCHEMA = `
  create table if not exists products (name text primary key, cents integer not null, stock integer not null);
  create table if not exists orders (
    id integer primary key, customer text not null, product text not null, quantity integer not null, cents integer not null
  );
`;

/** The one connection. It can hold only one transaction, so requests take turns. */
export class Connection {
  #last: Promise<void> = Promise.resolve();

  constructor(readonly database: Database) {}

  /** Waits for the earlier turns to end, and gives the function that ends this one. */
  takeTurn(): Promise<() => void> {
    const earlier = this.#last;
    return new Promise((begin) => {
      this.#last = earlier.then(() => new Promise((end) => begin(end)));
    });
  }
}

async function connect(settings: Settings): Promise<Connection> {
  const { default: sqlite } = await import("node-sqlite3-wasm");
  const database = new sqlite.Database(settings.databaseFile);
  try {
    database.exec(SCHEMA);
  } catch (error) {
    database.close();
    throw error;
  }
  return new Connection(database);
}

injectableFactory(connect, { singleton: true, dispose: (connection) => connection.database.close() });
