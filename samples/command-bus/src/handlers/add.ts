import { injectable, injectableAlias } from "typewire";
import { Refusal, type Account, type Add, type Customer, type Entity, type Handler } from "../commands.js";
import type { Repo } from "../storage/repo.js";

@injectable
export class AddHandler<T extends Entity> implements Handler<Add<T>> {
  constructor(private readonly rows: Repo<T>) {}

  handle({ row }: Add<T>): void {
    if (this.rows.find(row.id)) throw new Refusal(`${row.id} is there already.`);
    this.rows.save(row);
  }
}

injectableAlias<Handler<Add<Customer>>, AddHandler<Customer>>({ qualifier: "add customer" });
injectableAlias<Handler<Add<Account>>, AddHandler<Account>>({ qualifier: "add account" });
