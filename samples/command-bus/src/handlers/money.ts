import type { Bus } from "../bus.js";
import { handles, Refusal, type Account, type Handler, type Pay, type Transfer } from "../commands.js";
import type { Repo } from "../storage/repo.js";

@handles("pay")
export class PayHandler implements Handler<Pay> {
  constructor(private readonly accounts: Repo<Account>) {}

  handle({ account: id, cents }: Pay): void {
    const account = this.accounts.find(id);
    if (!account) throw new Refusal(`There is no account ${id}.`);
    if (account.cents + cents < 0) throw new Refusal(`${id} holds only ${account.cents} cents.`);
    this.accounts.save({ ...account, cents: account.cents + cents });
  }
}

@handles("transfer")
export class TransferHandler implements Handler<Transfer> {
  constructor(private readonly bus: Pick<Bus, "send">) {}

  handle({ from, to, cents }: Transfer): void {
    if (cents <= 0) throw new Refusal("A transfer must move some money.");
    this.bus.send("pay", { account: from, cents: -cents });
    this.bus.send("pay", { account: to, cents });
  }
}
