import assert from "node:assert/strict";
import {
  inject,
  injectable,
  injectableAlias,
  injectableFactory,
  injectableValue,
  injectAsync,
  typeKey,
} from "typewire";
import type { Given, Keyed, Provider } from "typewire";

interface Pool {
  readonly serial: number;
}
let built = 0;
injectableFactory(async (): Promise<Pool> => ({ serial: ++built }));

interface Numbered {
  readonly serial: number;
}
injectableAlias<Numbered, Pool>();

interface Step {
  readonly name: string;
}
injectableFactory(async (): Promise<Step> => ({ name: "load" }), { qualifier: "load" });
injectableValue<Step>({ name: "save" }, { qualifier: "save" });

@injectable({ singleton: true })
class Job {
  constructor(
    readonly pool: Provider<Promise<Pool>>,
    readonly steps: Provider<Promise<Step>>[],
    readonly byName: Keyed<Provider<Promise<Step>>>,
    readonly absent?: Provider<Promise<RegExp>>,
  ) {}
}

@injectable({ init: async () => undefined })
class Upload {
  constructor(readonly name: Given<string>) {}
}

const ready = Promise.resolve(new Map<Step, Pool>());
injectableValue<Promise<Map<Step, Pool>>>(ready);

export async function promises(): Promise<string> {
  const job = inject<Job>();
  assert.deepEqual([built, job.absent], [0, undefined]);
  assert.deepEqual(await Promise.all(job.steps.map((step) => step())), [{ name: "load" }, { name: "save" }]);
  assert.deepEqual(await job.byName.get("load")!(), { name: "load" });
  assert.equal(inject<Provider<Promise<Map<Step, Pool>>>>()(), ready);

  assert.deepEqual(await inject(typeKey<Keyed<Provider<Promise<Step>>>>()).get("load")!(), { name: "load" });
  assert.equal((await inject(typeKey<Provider<Promise<Upload>, [string]>>())("notes")).name, "notes");
  const byKey = inject(typeKey<Provider<Promise<Pool>>>());
  const pools = [await job.pool(), await job.pool(), await byKey(), await injectAsync<Numbered>()];
  return pools.map(({ serial }) => serial).join(" ");
}
