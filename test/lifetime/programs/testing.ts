import assert from "node:assert/strict";
import {
  createContainer,
  freezeContainer,
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  injectAsync,
  injectMultiple,
  scopedValue,
  withScope,
} from "typewire";
import {
  clearInjectables,
  isolate,
  override,
  overrideFactory,
  resetInjectionContainer,
  resetSingletons,
} from "typewire/testing";
import { failure, test, turn } from "./case.js";

interface Mailer {
  name: string;
}
class Smtp implements Mailer {
  name = "smtp";
}
class Signup {
  constructor(readonly mailer: Mailer) {}
}
class App {
  constructor(readonly signup: Signup) {}
}
const mailer = () => inject<Mailer>().name;
const signupMailer = () => inject<Signup>().mailer.name;
const mailers = () => injectMultiple<Mailer>().map(({ name }) => name);

test("overrides stack, and can be restored in any order and twice", () => {
  injectable(Smtp);
  injectable(Signup);
  assert.deepEqual([signupMailer(), signupMailer()], ["smtp", "smtp"]);
  const [a, b, c] = ["a", "b", "c"].map((name) => override<Mailer>({ name }));
  assert.equal(signupMailer(), "c");
  b.restore();
  b.restore();
  assert.equal(signupMailer(), "c");
  c.restore();
  assert.equal(signupMailer(), "a");
  a.restore();
  assert.equal(signupMailer(), "smtp");
});

test("using restores an override, which may stand in for nothing", () => {
  {
    using _fake = override<Mailer>({ name: "fake" });
    assert.equal(mailer(), "fake");
  }
  assert.throws(mailer, failure("not-found"));
});

test("an override replaces only what its options match, in place", () => {
  injectableValue<Mailer>({ name: "bulk" }, { qualifier: "bulk", order: 2 });
  injectableValue<Mailer>({ name: "alerts" }, { qualifier: "alerts", order: 1, primary: true });
  using _bulk = override<Mailer>({ name: "fake" }, { qualifier: "bulk" });
  assert.deepEqual([mailer(), inject<Mailer>("bulk").name, mailers()], ["alerts", "fake", ["alerts", "fake"]]);
});

test("a qualified override stacks on an unqualified one", () => {
  injectableValue<Mailer>({ name: "bulk" }, { qualifier: "bulk" });
  using _all = override<Mailer>({ name: "all" });
  using _bulk = override<Mailer>({ name: "fake" }, { qualifier: "bulk" });
  assert.equal(inject<Mailer>("bulk").name, "fake");
});

test("overriding a class reaches its interfaces, but not the other way round", () => {
  injectable(Smtp);
  {
    using _smtp = override<Smtp>({ name: "fake" });
    assert.equal(mailer(), "fake");
  }
  using _mailer = override<Mailer>({ name: "fake" });
  assert.equal(inject<Smtp>().name, "smtp");
});

test("overrideFactory makes an instance per request, and an override beats async and scoped values", () => {
  injectableFactory<Mailer>(async () => assert.fail("built"), { singleton: true });
  let made = 0;
  using _fake = overrideFactory<Mailer>(() => ({ name: `fake ${++made}` }));
  assert.deepEqual([mailer(), mailer()], ["fake 1", "fake 2"]);
  withScope(() => (scopedValue<Mailer>({ name: "scoped" }), assert.equal(mailer(), "fake 3")));
});

test("singletons built from an override are dropped with it, and no others", async () => {
  injectable(Smtp, { singleton: true });
  injectable(Signup, { singleton: true });
  injectable(App, { singleton: true });
  const fake = override<Mailer>({ name: "fake" });
  const smtp = inject<Smtp>();
  inject<Signup>();
  assert.equal((await injectAsync<App>()).signup.mailer.name, "fake");
  fake.restore();
  assert.equal(inject<App>().signup.mailer, smtp);
});

test("a singleton is dropped also when it got the override through a site that had served before", () => {
  injectable(Smtp);
  @injectable({ singleton: true })
  class Newsletter {
    sender = mailer();
  }
  {
    using _fake = override<Mailer>({ name: "fake" });
    assert.deepEqual([mailer(), mailer(), inject<Newsletter>().sender], ["fake", "fake", "fake"]);
  }
  assert.equal(inject<Newsletter>().sender, "smtp");
});

test("a singleton is not dropped for an override that only a failed attempt used", () => {
  let attempts = 0;
  injectableFactory<Signup>(() => (attempts++ ? new Signup(new Smtp()) : assert.fail(mailer())), { singleton: true });
  const fake = override<Mailer>({ name: "fake" });
  assert.throws(() => inject<Signup>(), /fake/);
  const signup = inject<Signup>();
  fake.restore();
  assert.equal(inject<Signup>(), signup);
});

test("a singleton built before an override keeps what it has", () => {
  injectable(Smtp);
  injectable(Signup, { singleton: true });
  const signup = inject<Signup>();
  {
    using _fake = override<Mailer>({ name: "fake" });
    assert.equal(signupMailer(), "smtp");
  }
  assert.equal(inject<Signup>(), signup);
});

test("isolate has fresh singletons, disposes them, and undoes every change", () => {
  const closed: unknown[] = [];
  injectable(Smtp);
  injectable(Signup, { singleton: true, dispose: (signup) => closed.push(signup) });
  injectableValue(25, { qualifier: "port", dispose: (port) => closed.push(port) });
  freezeContainer();
  const outer = inject<Signup>();
  assert.throws(() => override<Mailer>({ name: "fake" }), failure("frozen", undefined, /in isolate\(\)/));
  const inner = isolate(() => {
    override<Mailer>({ name: "fake" });
    injectable(App);
    clearInjectables<number>({ qualifier: "port" });
    return inject<App>().signup;
  });
  assert.equal(inner.mailer.name, "fake");
  assert.deepEqual(closed, [inner]);
  assert.equal(inject<Signup>(), outer);
  assert.deepEqual([mailer(), inject<number>("port"), inject<App>({ optional: true })], ["smtp", 25, undefined]);
});

test("concurrent isolates do not see each other", async () => {
  injectable(Smtp);
  injectable(Signup, { singleton: true });
  const run = (name: string) =>
    isolate(async () => {
      await turn();
      override<Mailer>({ name });
      await turn();
      return signupMailer();
    });
  const running = Promise.all(["a", "b", "c"].map(run));
  await turn();
  assert.equal(signupMailer(), "smtp");
  assert.deepEqual(await running, ["a", "b", "c"]);
});

test("isolate keeps the overrides and containers around it, and cleans up after a failure or a reset", async () => {
  let closed = 0;
  injectable(Signup, { singleton: true, dispose: () => closed++ });
  using _fake = override<Mailer>({ name: "outer" });
  const child = createContainer();
  child.run(() => injectable(App));
  const app = child.run(() => isolate(() => isolate(() => inject<App>())));
  assert.deepEqual([app.signup.mailer.name, closed], ["outer", 1]);
  const failing = isolate(async () => (inject<Signup>(), resetInjectionContainer(), assert.fail("own")));
  await assert.rejects(failing, /own/);
  assert.deepEqual([signupMailer(), closed], ["outer", 2]);
});

test("resetSingletons forgets instances and keeps registrations and ready values", () => {
  const ready = { name: "ready" };
  injectableValue<Mailer>(ready);
  injectable(Signup, { singleton: true });
  const signup = () => inject<Signup>();
  const before = signup();
  assert.equal(signup(), before);
  resetSingletons();
  assert.notEqual(signup(), before);
  assert.equal(signup().mailer, ready);
});
