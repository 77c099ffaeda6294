import assert from "node:assert/strict";
import {
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  injectAsync,
  injectMultiple,
  loadInjectionContainer,
  typeName,
  withScope,
  type Autowired,
  type Given,
  type Keyed,
  type Provider,
  type TypeKey,
} from "typewire";
import { override } from "typewire/testing";

loadInjectionContainer();

interface Users {
  find(): string;
}
@injectable({ singleton: true, primary: true, qualifier: "sql" })
class SqlUsers implements Users {
  find = () => "sql";
}
@injectable({ qualifier: "ldap" })
class LdapUsers implements Users {
  find = () => "ldap";
}
@injectable({ wraps: true, order: 2 })
class Cached implements Users {
  constructor(private inner: Users) {}
  find = () => `cached(${this.inner.find()})`;
}
injectableFactory((inner: Users): Users => ({ find: () => `timed(${inner.find()})` }), { wraps: true, order: 1 });
injectableFactory((inner: Users): Users => ({ find: () => `off(${inner.find()})` }), {
  wraps: true,
  when: () => false,
});
const outermost = { wraps: true, order: 3 } as const;
injectableFactory(
  ({ inner }: { inner: Autowired<Users, { qualifier: "ldap" }> }): Users => ({
    find: () => `retried(${inner.find()})`,
  }),
  outermost,
);

function layers(): void {
  console.log(injectMultiple<Users>().map((users) => users.find()));
  assert.equal(inject<Users>(), inject<Users>("sql"));
  assert.notEqual(inject<Users>("ldap"), inject<Users>("ldap"));
  console.log(
    inject<SqlUsers>().find(),
    inject<Users>({ lazy: true }).find(),
    inject<Keyed<Users>>().get("sql")!.find(),
  );
  const fake = override<Users>({ find: () => "fake" });
  assert.match(inject<Users>().find(), /fake/);
  fake.restore();
  assert.equal(inject<Users>().find(), "cached(timed(sql))");
}

interface Handler<C> {
  handle(command?: C): string;
}
class Pay {
  amount = 1;
}
class Ship {
  to = "";
}
injectableValue<Handler<Pay>>({ handle: () => "paid" });
injectableFactory(async (): Promise<Handler<Ship>> => ({ handle: () => "shipped" }));
@injectable({ wraps: true })
class Logged<C> implements Handler<C> {
  constructor(
    private key: TypeKey<C>,
    private inner: Handler<C>,
  ) {}
  handle = () => `${typeName(this.key)}: ${this.inner.handle()}`;
}

interface Report {
  text(): string;
}
@injectable
class Yearly implements Report {
  constructor(private year: Given<number>) {}
  text = () => `${this.year}`;
}
injectableFactory((inner: Report): Report => ({ text: () => `[${inner.text()}]` }), { wraps: true });

const closed: string[] = [];
interface Session {
  readonly name: string;
}
injectableFactory((): Session => ({ name: "bare" }), { scoped: true, dispose: ({ name }) => closed.push(name) });
injectableFactory((inner: Session): Session => ({ name: `around ${inner.name}` }), {
  wraps: true,
  dispose: ({ name }) => closed.push(name),
});

async function pairs(): Promise<void> {
  console.log(inject<Handler<Pay>>().handle(), (await injectAsync<Handler<Ship>>()).handle());
  console.log(inject<Provider<Report, [year: number]>>()(2016).text());
  const session = (): Promise<Session> =>
    withScope(async () => {
      assert.equal(inject<Session>(), inject<Session>());
      return inject<Session>();
    });
  assert.notEqual(await session(), await session());
  console.log(closed.join());
}

layers();
void pairs();
