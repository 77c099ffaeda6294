import assert from "node:assert/strict";
import { inject, injectableResource, typeKey, typeName, withScope } from "typewire";

interface Transaction {
  readonly open: boolean;
}
interface Outbox<T> {
  readonly messages: T[];
}
interface Invoice {
  total: number;
}
const heard: string[] = [];

injectableResource(
  function* (): Generator<Transaction> {
    try {
      yield { open: true };
      heard.push("commit");
    } catch {
      heard.push("roll back");
    }
  },
  { scoped: true },
);

injectableResource(
  function* <T>(_transaction: Transaction): Generator<Outbox<T>> {
    yield { messages: [] };
    heard.push(typeName(typeKey<T>()));
    throw new Error("The broker is down.");
  },
  { scoped: true },
);

export function resources(): string {
  assert.throws(() => withScope(() => inject<Outbox<Invoice>>()), /The broker is down/);
  return heard.reverse().join(", ");
}
