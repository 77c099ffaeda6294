import assert from "node:assert/strict";
import * as di from "typewire";
import { inject as resolve, InjectionError } from "typewire";
import { get, service, wire } from "./barrel.js";
import { inject, injectable } from "./impostor.js";

interface Db {
  name: string;
}

@service({ singleton: true })
class Sqlite implements Db {
  name = "sqlite";
}

@di.injectable()
class Queue {}

@injectable
class Theirs {}

const alias = resolve;
const { inject: picked } = di;
console.log(resolve<Db>().name, di.inject<Db>().name, di["inject"]<Db>().name, get<Db>().name, wire.inject<Db>().name);
console.log(alias<Db>().name, picked<Db>().name, resolve(Queue) instanceof Queue);
console.log(inject<Db>(), resolve(Theirs, { optional: true }));

function shadowed(resolve: <T>() => string) {
  return resolve<Db>();
}
console.log(shadowed(() => "a parameter"));

// Names that the compiler would like to use.
const typewire = "mine";
const $Db = "mine too";
console.log(typewire, $Db, resolve<Db>().name);

const call = (untyped: () => unknown) => untyped();
assert.throws(
  () => call(resolve),
  (error) => error instanceof InjectionError && error.code === "not-transformed" && /tspc/.test(error.message),
);
