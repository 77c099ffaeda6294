import { injectable, typeName, type Provider, type TypeKey } from "typewire";
import type { Entity } from "../commands.js";
import type { Transaction } from "./transaction.js";

export interface Repo<T extends Entity> {
  find(id: string): T | undefined;
  all(): T[];
  save(row: T): void;
}

/** One singleton for each entity. It asks for the transaction at each call, and so outlives every one. */
@injectable({ singleton: true })
export class SqliteRepo<T extends Entity> implements Repo<T> {
  readonly #table: string;

  constructor(
    key: TypeKey<T>,
    private readonly transaction: Provider<Transaction>,
  ) {
    this.#table = `"${typeName(key)}"`;
  }

  find(id: string): T | undefined {
    return this.#rows(`select json from ${this.#table} where id = ?`, id)[0];
  }

  all(): T[] {
    return this.#rows(`select json from ${this.#table} order by id`);
  }

  save(row: T): void {
    this.#rows(`replace into ${this.#table} values (?, ?)`, row.id, JSON.stringify(row));
  }

  #rows(sql: string, ...values: string[]): T[] {
    const transaction = this.transaction();
    // A rollback takes a new table away again.
    transaction.query(`create table if not exists ${this.#table} (id text primary key, json text not null)`);
    return transaction.query(sql, ...values).map(({ json }) => JSON.parse(String(json)) as T);
  }
}
