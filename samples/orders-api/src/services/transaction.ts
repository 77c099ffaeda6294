import type { Database } from "node-sqlite3-wasm";
import { injectableFactory } from "typewire";
import type { Connection } from "./database.js";

export class TransactionEnded extends Error {}

export class Transaction {
  #database: Database | undefined;

  constructor(
    database: Database,
    private readonly endTurn: () => void,
  ) {
    database.exec("begin");
    this.#database = database;
  }

  query<Row>(sql: string, ...values: (string | number)[]): Row[] {
    // A handler can outlive its client. It must not write into the next request's transaction.
    if (!this.#database) throw new TransactionEnded("The transaction has ended.");
    return this.#database.all(sql, values) as Row[];
  }

  commit(): void {
    this.query("commit");
    this.end();
  }

  /** Rolls back whatever was not committed, and lets the next request begin. */
  end(): void {
    try {
      if (this.#database?.inTransaction) this.#database.exec("rollback");
    } finally {
      this.#database = undefined;
      this.endTurn();
    }
  }
}

async function begin(connection: Connection): Promise<Transaction> {
  const endTurn = await connection.takeTurn();
  try {
    return new Transaction(connection.database, endTurn);
  } catch (error) {
    endTurn();
    throw error;
  }
}

injectableFactory(begin, { scoped: true, dispose: (transaction) => transaction.end() });
