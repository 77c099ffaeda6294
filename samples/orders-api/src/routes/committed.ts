import type { Request, RequestHandler } from "express";
import { injectAsync } from "typewire";
import type { Transaction } from "../services/transaction.js";

/** Commits before it answers, so that no client hears of a change that then fails. On an error the scope rolls back. */
export function committed(status: number, work: (request: Request) => Promise<unknown>): RequestHandler {
  return async (request, response) => {
    const result = await work(request);
    (await injectAsync<Transaction>()).commit();
    response.status(status).json(result);
  };
}
