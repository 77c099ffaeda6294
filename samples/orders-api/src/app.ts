import express from "express";
import type { Express, NextFunction, Request, RequestHandler, Response } from "express";
import { injectAsync, InjectionError, loadInjectionContainer } from "typewire";
import { expressScope } from "typewire/http";
import type { Orders } from "./orders.js";
import type { Products } from "./products.js";
import { Refusal } from "./refusal.js";
import { TransactionEnded } from "./transaction.js";
import type { Transaction } from "./transaction.js";

loadInjectionContainer();

/** Commits before it answers, so that no client hears of a change that then fails. On an error the scope rolls back. */
function committed(status: number, work: (request: Request) => Promise<unknown>): RequestHandler {
  return async (request, response) => {
    const result = await work(request);
    (await injectAsync<Transaction>()).commit();
    response.status(status).json(result);
  };
}

async function listProducts() {
  return (await injectAsync<Products>()).list();
}

async function listOrders() {
  return (await injectAsync<Orders>()).list();
}

async function placeOrder(request: Request) {
  const { product, quantity } = request.body ?? {};
  if (typeof product !== "string" || !Number.isSafeInteger(quantity) || quantity < 1) {
    throw new Refusal(400, 'Send JSON such as {"product": "tea", "quantity": 2}.');
  }
  return (await injectAsync<Orders>()).place(product, quantity);
}

function answerError(error: Error & { status?: number }, _request: Request, response: Response, _next: NextFunction) {
  const scopeEnded =
    error instanceof TransactionEnded || (error instanceof InjectionError && error.code === "disposed");
  const clientLeft = scopeEnded && response.destroyed;
  // The errors of `express.json` have a status too.
  const { status = 500 } = error;
  if (status >= 500 && !clientLeft) console.error(error);
  response.status(status).json({ error: status < 500 ? error.message : "Something went wrong." });
}

export function createApp(): Express {
  const app = express();
  app.use(expressScope<Request>());
  app.use(express.json());
  app.get("/products", committed(200, listProducts));
  app.get("/orders", committed(200, listOrders));
  app.post("/orders", committed(201, placeOrder));
  app.use(answerError);
  return app;
}
