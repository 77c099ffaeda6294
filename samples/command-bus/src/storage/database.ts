import sqlite from "node-sqlite3-wasm";
import { injectableResource } from "typewire";

injectableResource(
  function* () {
    const database = new sqlite.Database(process.env.BANK_DB ?? ":memory:");
    try {
      yield database;
    } finally {
      database.close();
    }
  },
  { singleton: true },
);
