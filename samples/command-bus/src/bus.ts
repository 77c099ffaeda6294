import { injectable, type Keyed, type Provider } from "typewire";
import type { Commands, Handler } from "./commands.js";

@injectable({ singleton: true })
export class Bus {
  constructor(private readonly handlers: Keyed<Provider<Handler<unknown>>>) {}

  send<Name extends keyof Commands>(name: Name, command: Commands[Name]): void {
    const handler = this.handlers.get(name);
    if (!handler) throw new Error(`Nothing handles "${name}".`);
    handler().handle(command);
  }
}
