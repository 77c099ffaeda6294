import { injectableValue } from "typewire";

export interface Log {
  info(message: string): void;
  error(error: unknown): void;
}

injectableValue<Log>({ info: (message) => console.log(message), error: (error) => console.error(error) });
