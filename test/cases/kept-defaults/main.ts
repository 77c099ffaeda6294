import {
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  loadInjectionContainer,
  type Named,
  type Provider,
} from "typewire";

loadInjectionContainer();

interface Db {
  readonly name: string;
}
injectableValue<Db>({ name: "main" }, { primary: true });
injectableValue<Db>({ name: "replica" }, { qualifier: "replica" });
injectableValue("eu", { qualifier: "region" });

class Reader {
  constructor(
    readonly region: Named<string>,
    readonly db: Db = inject("replica"),
    readonly later: Provider<Db> = () => inject<Db>("replica"),
    readonly derived: Db = { name: `over ${inject<Db>().name}` },
    readonly plain: Db = { name: "default" },
  ) {}
  describe(): string {
    return [this.region, this.db.name, this.later().name, this.derived.name, this.plain.name].join();
  }
}
@injectable
class Inherits extends Reader {}
@injectable
class Forwards extends Reader {
  constructor(...args: ConstructorParameters<typeof Reader>) {
    super(...args);
  }
}
type Rest = [db?: Db];
@injectable
class ForwardsSome extends Forwards {
  constructor(...rest: Rest) {
    super("us", ...rest);
  }
}
@injectable
class ForwardsAny extends Reader {
  constructor(...args: unknown[]) {
    super(...(args as [string]));
  }
}
injectableFactory((...args: ConstructorParameters<typeof Reader>) => new Reader(...args), { qualifier: "made" });

for (const reader of [inject<Inherits>(), inject<ForwardsSome>(), inject<ForwardsAny>(), inject<Reader>("made")]) {
  console.log(reader.describe());
}

injectableValue<ErrorOptions>({ cause: "unrelated" });
injectableValue(new Date(0));
@injectable
class Open extends Set<Db> {}
@injectable
class Failure extends Error {}
@injectable
class History extends Array<Db> {}
console.log(inject<Open>().size, inject<Failure>().cause, inject<History>().length);
