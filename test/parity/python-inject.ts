import assert from "node:assert/strict";
import { it } from "node:test";
import { inject, injectable, injectableFactory, injectableValue } from "typewire";
import { isolate, resetInjectionContainer } from "typewire/testing";

interface Address {
  readonly host: string;
}

let connections = 0;

class Connection {
  readonly serial = ++connections;
  constructor(readonly address: Address) {}
}

class Query {
  constructor(readonly connection: Connection) {}
}

function storageModule(address: Address): void {
  injectableValue(address);
  injectable(Connection, { singleton: true });
}

function applicationModule(address: Address): void {
  storageModule(address);
  injectableFactory((connection: Connection) => new Query(connection));
}

const live = { host: "live" };
applicationModule(live);

class User {
  static readonly connection = inject<Connection>({ lazy: true });

  /** A getter asks at each use, and so follows a new configuration. */
  static get address(): Address {
    return inject();
  }
}

it("binds an instance, a lazy singleton and a per-call factory, from modules that include each other", () => {
  assert.equal(inject<Address>(), live);
  assert.equal(connections, 0);
  const [first, second] = [inject<Query>(), inject<Query>()];
  assert.notEqual(first, second);
  assert.equal(first.connection, second.connection);
  assert.equal(connections, 1);
});

it("injects class attributes", () => {
  assert.equal(User.connection.serial, 1);
  assert.equal(User.address, live);
});

it("clears and configures in a test", () => {
  isolate(() => {
    resetInjectionContainer();
    applicationModule({ host: "test" });
    assert.deepEqual([inject<Query>().connection.address.host, User.address.host], ["test", "test"]);
  });
  assert.equal(inject<Query>().connection.address, live);
});
