import { Router } from "express";
import { inject, injectAsync } from "typewire";
import type { Log } from "../services/log.js";
import type { Products } from "../services/products.js";
import { committed } from "./committed.js";

const log = inject<Log>();

export const products = Router();

products.get(
  "/",
  committed(200, async () => {
    const all = (await injectAsync<Products>()).list();
    if (!all.length) log.info("There are no products. Run the seed script.");
    return all;
  }),
);
