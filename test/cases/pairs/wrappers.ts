import assert from "node:assert/strict";
import { createContainer, inject, injectable, injectableFactory, injectableValue } from "typewire";
import { injectMultiple, listInjectables } from "typewire";

interface Handler<E> {
  readonly name: string;
  readonly event?: E;
}
type Payment = "card" | "cash";

@injectable
class OnPaid implements Handler<Payment> {
  name = "paid";
}
@injectable
class OnShipped implements Handler<Date> {
  name = "shipped";
}
injectableFactory(<E>(inner: Handler<E>): Handler<E> => ({ name: `timed(${inner.name})` }), { wraps: true });

@injectable({ wraps: true, order: 1 })
class Logged implements Handler<any> {
  readonly name: string;
  constructor(inner: Handler<any>) {
    this.name = `logged(${inner.name})`;
  }
}

interface Task<Input> {
  readonly name: string;
  readonly input?: Input;
}
abstract class BaseTask<Input> implements Task<Input> {
  name = this.constructor.name;
}
@injectable
class Dated implements Task<Date> {
  name = "dated";
}
@injectable
class Counted implements Task<number> {
  name = "counted";
}
@injectable
class Matched extends BaseTask<RegExp> {}
injectableValue<Task<URIError>>({ name: "failed" });
injectableFactory(<I extends Date>(inner: Task<I>): Task<I> => ({ name: `due(${inner.name})` }), { wraps: true });

interface Bucket {
  readonly path: string;
}
interface Tenant {
  readonly name: string;
}
injectableValue<Bucket>({ path: "" });
injectableFactory((inner: Bucket, tenant: Tenant): Bucket => ({ path: inner.path + tenant.name }), { wraps: true });

function pathOf(name: string): string {
  return createContainer({ ownSingletons: true }).run(() => {
    injectableValue<Tenant>({ name });
    assert.equal(inject<Bucket>(), inject<Bucket>());
    return inject<Bucket>().path;
  });
}

export function wrappers(): string {
  assert.equal(inject<Handler<Payment>>().name, "logged(timed(paid))");
  assert.equal(inject<Handler<"card" | "cash">>().name, "logged(timed(paid))");
  assert.equal(listInjectables<Handler<Date>>()[0].name, "OnShipped");
  // No request writes the arguments that fail the wrapper's constraint.
  const tasks = injectMultiple<Task<any>>().map(({ name }) => name);
  assert.deepEqual(tasks, ["due(dated)", "counted", "Matched", "failed"]);
  const handlers = injectMultiple<Handler<any>>();
  return `${handlers.map(({ name }) => name).join()} ${["north", "south"].map(pathOf).join()}`;
}
