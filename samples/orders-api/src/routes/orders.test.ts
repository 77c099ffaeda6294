// This test imports no load. The routes get what their top level asks for all the same.
import assert from "node:assert/strict";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { it } from "node:test";
import express from "express";
import { answerError } from "./errors.js";
import { orders } from "./orders.js";

it("turns down an order over the limit", async (test) => {
  const server = express().use(express.json(), orders, answerError).listen(0, "127.0.0.1");
  test.after(() => server.close().closeAllConnections());
  await once(server, "listening");

  const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ product: "tea", quantity: 51 }),
  });
  assert.equal(response.status, 400);
  assert.deepEqual(await response.json(), { error: "Order at most 50 at a time." });
});
