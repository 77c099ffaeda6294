import express from "express";
import type { Request } from "express";
import { loadInjectionContainer } from "typewire";
import { expressScope } from "typewire/http";
import { answerError } from "./routes/errors.js";
import { orders } from "./routes/orders.js";
import { products } from "./routes/products.js";

loadInjectionContainer("./services");
if (process.env.NODE_ENV === "development") loadInjectionContainer("./fakes");

export const app = express();

// Requests take turns at the database, so one whose client has left may not keep its turn for long.
app.use(expressScope<Request>({ graceMs: 500 }));
app.use(express.json());
app.use("/products", products);
app.use("/orders", orders);
app.use(answerError);
