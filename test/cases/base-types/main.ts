import { EventEmitter } from "node:events";
import { inject, injectable, injectableFactory, injectableValue, listInjectables, type Injectable } from "typewire";

const names = (found: Injectable<unknown>[]) => found.map((item) => item.name).join(",") || "none";

interface User {}
interface Order {}
interface Reader<T> {
  read(): T | undefined;
}
interface Store<T> extends Reader<T> {}
interface Batch<T> {}
abstract class Repo<T> implements Store<T>, Batch<T[]> {
  read(): T | undefined {
    return undefined;
  }
}

@injectable({ singleton: true })
class Users extends Repo<User> {}

@injectable
class Orders extends Repo<Order> {}

class Unregistered extends Users {}

@injectable
class SameShape {
  read() {
    return undefined;
  }
}

console.log(names(listInjectables<Reader<User>>()), names(listInjectables<Store<Order>>()));
console.log(names(listInjectables<Batch<User[]>>()), names(listInjectables<Repo<Order>>()));
console.log(names(listInjectables<Unregistered>()), inject<Reader<User>>() === inject(Users));

@injectable
class Admins extends Users {}
console.log(names(listInjectables<Users>()), inject(Admins) === inject(Admins));

interface Stamped {
  stamp: number;
}
function stamped<Base extends new (...args: any[]) => object>(base: Base) {
  return class extends base implements Stamped {
    stamp = 1;
  };
}

@injectable
class Bus extends stamped(EventEmitter) {}
console.log(names(listInjectables<Stamped>()), names(listInjectables<EventEmitter>()));

interface Left {}
interface Right {}
type Both = Left & Right;
@injectable
class Two implements Both, Reader<{ anonymous: true }> {
  read() {
    return undefined;
  }
}
console.log(names(listInjectables<Both>()), names(listInjectables<Right>()));

interface Invoice {}
interface Invoices extends Store<Invoice> {}
function makeInvoices(): Invoices {
  return { read: () => undefined };
}
injectableFactory(makeInvoices);
injectableValue<Invoices>(makeInvoices());
console.log(names(listInjectables<Reader<Invoice>>()));
