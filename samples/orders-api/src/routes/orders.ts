import { Router } from "express";
import { inject, injectAsync } from "typewire";
import { Refusal } from "../refusal.js";
import type { Limits } from "../services/limits.js";
import type { Log } from "../services/log.js";
import type { Orders } from "../services/orders.js";
import { committed } from "./committed.js";

const log = inject<Log>();
const { mostPerOrder } = inject<Limits>();

export const orders = Router();

orders.get(
  "/",
  committed(200, async () => (await injectAsync<Orders>()).list()),
);

orders.post(
  "/",
  committed(201, async (request) => {
    const { product, quantity } = request.body ?? {};
    if (typeof product !== "string" || !Number.isSafeInteger(quantity) || quantity < 1) {
      throw new Refusal(400, 'Send JSON such as {"product": "tea", "quantity": 2}.');
    }
    if (quantity > mostPerOrder) throw new Refusal(400, `Order at most ${mostPerOrder} at a time.`);
    const order = await (await injectAsync<Orders>()).place(product, quantity);
    log.info(`Order ${order.id}: ${quantity} ${order.product}`);
    return order;
  }),
);
