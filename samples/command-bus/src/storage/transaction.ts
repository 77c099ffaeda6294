import type { Database } from "node-sqlite3-wasm";
import { injectableResource } from "typewire";
import type { Log } from "../log.js";

export interface Transaction {
  query(sql: string, ...values: string[]): Record<string, unknown>[];
}

function* begin(database: Database, log: Log<Transaction>): Generator<Transaction> {
  database.exec("begin");
  try {
    yield { query: (sql, ...values) => database.all(sql, values) };
    database.exec("commit");
    log.info("committed");
  } finally {
    if (database.inTransaction) {
      database.exec("rollback");
      log.info("rolled back");
    }
  }
}

injectableResource(begin, { scoped: true });
