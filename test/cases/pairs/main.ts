// The features of composition, each together with another.
import { loadInjectionContainer } from "typewire";
import { generics } from "./generics.js";
import { promises } from "./promises.js";
import { resources } from "./resources.js";
import { wrappers } from "./wrappers.js";

loadInjectionContainer();

async function main(): Promise<void> {
  for (const part of [generics, promises, resources, wrappers]) console.log(await part());
}
void main();
