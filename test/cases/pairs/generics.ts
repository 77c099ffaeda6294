import assert from "node:assert/strict";
import {
  inject,
  injectable,
  injectableAlias,
  injectablePreset,
  injectMultiple,
  typeName,
  type Keyed,
  type TypeKey,
} from "typewire";

interface Handler<E> {
  readonly name: string;
  readonly event?: E;
}
interface Paid {
  amount: number;
}
interface Shipped {
  to: string;
}

const named = <Q extends string>(qualifier: Q) => injectablePreset({ qualifier, singleton: true });

@named("first")
class First implements Handler<Paid> {
  name = "first";
}
@named("second")
class Second implements Handler<Paid> {
  name = "second";
}
@injectable
class Third implements Handler<Shipped> {
  name = "third";
}

@injectable({ primary: true })
class All<E> implements Handler<E> {
  readonly name: string;
  constructor(handlers: Handler<E>[]) {
    this.name = handlers.map(({ name }) => name).join();
  }
}

interface Topic<E> {
  readonly event?: E;
  close(): void;
}
interface Closes {
  close(): void;
}
@injectable({ singleton: true })
class Queue<E> implements Topic<E>, Closes {
  close(): void {}
}

interface Listener<E> {
  hear(event: E): void;
}
@injectable
class Echo<E> {
  hear(_event: E): void {}
}
@injectable
class Ship implements Listener<Shipped> {
  hear(): void {}
}
injectableAlias<Listener<Paid>, Echo<Paid>>();

@injectable
class Bus<E> {
  readonly asked = injectMultiple<Listener<E>>();
  constructor(readonly wired: Listener<E>[]) {}
}

interface Labelled {
  readonly label: string;
}
@injectable
class Label<T = Date> implements Labelled {
  readonly label: string;
  constructor(key: TypeKey<T>) {
    this.label = typeName(key);
  }
}

interface Step<E> {
  readonly of?: E;
}
@injectable({ singleton: true })
class Log<E> implements Step<E> {}
@injectable({ singleton: true, qualifier: "mail" })
class Mail implements Step<Date> {}
injectableAlias<Step<Paid>, Log<Paid>>({ qualifier: "paid" });
injectableAlias<Step<Paid>, Log<Paid>>({ qualifier: "settled" });
injectableAlias<Step<Date>, Mail>({ qualifier: "post" });

function aliases(): void {
  const all = inject<Keyed<Step<any>>>();
  assert.deepEqual([...all.keys()], ["mail", "paid", "settled", "post"]);
  assert.equal(all.get("settled"), inject<Log<Paid>>());
  assert.deepEqual([...inject<Keyed<Step<Paid>>>().keys()], ["paid", "settled"]);
  assert.deepEqual([...inject<Keyed<Step<Date>>>().keys()], ["mail", "post"]);
  const steps = [inject<Log<any>>(), inject<Mail>(), inject<Log<Paid>>()];
  assert.deepEqual(
    injectMultiple<Step<any>>().map((step) => steps.indexOf(step)),
    [0, 1, 2],
  );
}

export function generics(): string {
  aliases();
  assert.equal(inject<Handler<Paid>>("second"), inject<Second>());
  assert.equal(inject<Topic<Paid> & Closes>(), inject<Topic<Paid>>());
  const { asked, wired } = inject<Bus<any>>();
  assert.deepEqual([asked.length, wired.length, inject<Bus<Paid>>().wired.length], [2, 2, 1]);
  return `${inject<Handler<Paid>>().name} ${inject<Labelled>().label}`;
}
