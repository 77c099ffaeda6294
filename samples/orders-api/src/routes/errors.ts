import type { NextFunction, Request, Response } from "express";
import { inject, InjectionError } from "typewire";
import type { Log } from "../services/log.js";
import { TransactionEnded } from "../services/transaction.js";

const log = inject<Log>();

export function answerError(
  error: Error & { status?: number },
  _request: Request,
  response: Response,
  _next: NextFunction,
) {
  const scopeEnded =
    error instanceof TransactionEnded || (error instanceof InjectionError && error.code === "disposed");
  const clientLeft = scopeEnded && response.destroyed;
  // The errors of `express.json` have a status too.
  const { status = 500 } = error;
  if (status >= 500 && !clientLeft) log.error(error);
  response.status(status).json({ error: status < 500 ? error.message : "Something went wrong." });
}
