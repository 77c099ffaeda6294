import { expectInjectable, inject, injectable } from "typewire";
import type { Clock, Greeter } from "../ports";

expectInjectable<Clock>();

@injectable
export class Polite implements Greeter {
  constructor(private readonly clock: Clock) {}

  greet(): string {
    return `Good ${this.clock.hour() < 12 ? "morning" : "day"}`;
  }
}

export const greeter = () => inject<Greeter>();
