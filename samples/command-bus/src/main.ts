import { disposeContainer, inject, loadInjectionContainer, withScope } from "typewire";
import type { Bus } from "./bus.js";
import { Refusal, type Account } from "./commands.js";
import type { Repo } from "./storage/repo.js";

loadInjectionContainer();

const bus = inject<Bus>();

const send: Bus["send"] = (name, command) => {
  try {
    bus.send(name, command);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    console.log(`Refused: ${error.message}`);
  }
};

try {
  send("add customer", { row: { id: "c1", name: "Corner shop" } });
  send("add account", { row: { id: "current", cents: 1000 } });
  send("add account", { row: { id: "savings", cents: 0 } });
  send("transfer", { from: "current", to: "savings", cents: 300 });
  send("transfer", { from: "current", to: "holiday", cents: 500 });

  const accounts = withScope(() => inject<Repo<Account>>().all());
  for (const { id, cents } of accounts) console.log(`${id}: ${cents}`);
} finally {
  await disposeContainer();
}
