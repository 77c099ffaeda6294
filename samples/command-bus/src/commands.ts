import { injectablePreset } from "typewire";

export interface Entity {
  readonly id: string;
}

export interface Customer extends Entity {
  readonly name: string;
}

export interface Account extends Entity {
  readonly cents: number;
}

export interface Add<T extends Entity> {
  readonly row: T;
}

/** A negative amount is a withdrawal. */
export interface Pay {
  readonly account: string;
  readonly cents: number;
}

export interface Transfer {
  readonly from: string;
  readonly to: string;
  readonly cents: number;
}

export interface Commands {
  "add customer": Add<Customer>;
  "add account": Add<Account>;
  pay: Pay;
  transfer: Transfer;
}

export interface Handler<C> {
  handle(command: C): void;
}

/** A command that the bank's rules do not allow. */
export class Refusal extends Error {}

export const handles = <Name extends keyof Commands>(qualifier: Name) => injectablePreset({ qualifier });
