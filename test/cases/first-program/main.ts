import { inject, loadInjectionContainer, typeKey } from "typewire";
import type { Db } from "./db.js";

loadInjectionContainer();

console.log(inject<Db>().query("select 1")[0]);
console.log(inject<Db>() === inject<Db>());
console.log(typeKey<Db>().id);
