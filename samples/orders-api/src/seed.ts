import { disposeContainer, inject, injectable, injectAsync, loadInjectionContainer } from "typewire";
import type { Connection } from "./services/database.js";
import type { Log } from "./services/log.js";

loadInjectionContainer("./services", { only: "needed" });

@injectable
class Seeder {
  constructor(private readonly connection: Connection) {}

  /** Gives how many products were new. */
  run(): number {
    const sql = "insert or ignore into products values ('tea', 450, 100), ('kettle', 3900, 30)";
    return this.connection.database.run(sql).changes;
  }
}

try {
  const added = (await injectAsync<Seeder>()).run();
  inject<Log>().info(`Added ${added} products`);
} finally {
  await disposeContainer();
}
