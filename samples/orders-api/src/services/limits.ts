import { readFile } from "node:fs/promises";
import { injectableValue } from "typewire";

export interface Limits {
  /** The largest quantity of one order. */
  mostPerOrder: number;
}

// A module that asks for this at its top level waits for the file to be read.
const limits: Limits = JSON.parse(await readFile(new URL("../../limits.json", import.meta.url), "utf8"));
if (!Number.isSafeInteger(limits.mostPerOrder)) throw new Error("limits.json: mostPerOrder must be a whole number.");

injectableValue<Limits>(limits);
