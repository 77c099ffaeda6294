import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { describe, it } from "node:test";
import { injectAsync } from "typewire";
import { isolate, override } from "typewire/testing";
import { app } from "./app.js";
import type { Connection } from "./services/database.js";
import type { Payments } from "./services/payments.js";
import type { Product } from "./services/products.js";
import { Refusal } from "./refusal.js";
import type { Settings } from "./services/settings.js";

class Client {
  constructor(private readonly url: string) {}

  order(customer: string, product: string, quantity: unknown, signal?: AbortSignal): Promise<Response> {
    const headers = { "x-customer": customer, "content-type": "application/json" };
    const body = JSON.stringify({ product, quantity });
    return fetch(`${this.url}/orders`, { method: "POST", headers, body, signal });
  }

  async orders(customer: string): Promise<unknown> {
    return (await fetch(`${this.url}/orders`, { headers: { "x-customer": customer } })).json();
  }

  async stock(name: string): Promise<number | undefined> {
    const products = (await (await fetch(`${this.url}/products`)).json()) as Product[];
    return products.find((product) => product.name === name)?.stock;
  }
}

/** Runs `body` against a server that has its own singletons, and so its own database. */
function withServer(body: (client: Client) => Promise<void>): Promise<void> {
  return isolate(async () => {
    override<Settings>({ port: 0, databaseFile: ":memory:" });
    const { database } = await injectAsync<Connection>();
    database.exec("insert into products values ('tea', 450, 100), ('kettle', 3900, 30)");
    const server = createServer(app).listen(0, "127.0.0.1");
    await once(server, "listening");
    try {
      await body(new Client(`http://127.0.0.1:${(server.address() as AddressInfo).port}`));
    } finally {
      server.close().closeAllConnections();
    }
  });
}

describe("orders", { concurrency: true }, () => {
  it("places an order for the customer who asks", () =>
    withServer(async (client) => {
      assert.equal((await client.order("ann", "tea", 2)).status, 201);
      assert.deepEqual(await client.orders("ann"), [
        { id: 1, customer: "ann", product: "tea", quantity: 2, cents: 900 },
      ]);
      assert.deepEqual(await client.orders("bob"), []);
      assert.equal(await client.stock("tea"), 98);
    }));

  it("rolls back when the payment fails", () =>
    withServer(async (client) => {
      override<Payments>({ authorize: () => Promise.reject(new Refusal(402, "Declined.")) });
      assert.equal((await client.order("ann", "tea", 2)).status, 402);
      assert.deepEqual(await client.orders("ann"), []);
      assert.equal(await client.stock("tea"), 100);
    }));

  it("rolls back when the client hangs up", () =>
    withServer(async (client) => {
      const connection = new AbortController();
      override<Payments>({ authorize: () => new Promise(() => connection.abort()) });
      await assert.rejects(client.order("ann", "tea", 2, connection.signal), { name: "AbortError" });
      assert.equal(await client.stock("tea"), 100);
    }));

  it("never sells more than it has", () =>
    withServer(async (client) => {
      const responses = await Promise.all(Array.from({ length: 20 }, () => client.order("ann", "kettle", 4)));
      assert.equal(responses.filter(({ status }) => status === 201).length, 7);
      assert.equal(await client.stock("kettle"), 2);
    }));

  it("turns down bad requests", () =>
    withServer(async (client) => {
      assert.equal((await client.order("", "tea", 1)).status, 401);
      assert.equal((await client.order("ann", "tea", -1)).status, 400);
      assert.equal((await client.order("ann", "coffee", 1)).status, 404);
    }));
});
