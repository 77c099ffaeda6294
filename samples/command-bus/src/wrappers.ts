import { injectable, withScope } from "typewire";
import type { Handler } from "./commands.js";
import type { Log } from "./log.js";

@injectable({ wraps: true })
export class Transactional<C> implements Handler<C> {
  constructor(private readonly inner: Handler<C>) {}

  handle(command: C): void {
    withScope(() => this.inner.handle(command), { join: true });
  }
}

/** It is outside the transaction, so it also hears of a commit that fails. */
@injectable({ wraps: true, order: 1 })
export class Logged<C> implements Handler<C> {
  constructor(
    private readonly inner: Handler<C>,
    private readonly log: Log<C>,
  ) {}

  handle(command: C): void {
    try {
      this.inner.handle(command);
      this.log.info("done");
    } catch (error) {
      this.log.info("failed");
      throw error;
    }
  }
}
