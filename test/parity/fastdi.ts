import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { setImmediate as pause } from "node:timers/promises";
import { autowired, inject, injectable, injectableFactory, injectableValue, injectAsync } from "typewire";
import { observe, withScope, type Autowired } from "typewire";
import { override } from "typewire/testing";

interface Token {
  readonly text: string;
}

let decisions = 0;

@injectable({ when: () => ++decisions > 0 })
class Codec {}

@injectable
class Client {
  constructor(readonly codec: Codec) {}
}

@injectable({ scoped: true })
class Visit {
  constructor(readonly token: Token) {}
}

injectableValue(10, { qualifier: "limit" });
injectableFactory(async (): Promise<Token> => ({ text: await pause("granted") }));

it("works the wiring out once: types at compile time, selection at the first request", () => {
  const clients = Array.from({ length: 100 }, () => inject<Client>());
  assert.equal(new Set(clients.map((client) => client.codec)).size, 100);
  assert.equal(decisions, 1);
  assert.match(readFileSync(new URL(import.meta.url), "utf8"), /"app[^"]*#Codec"/);
});

it("awaits async providers", async () => {
  assert.deepEqual(await injectAsync<Token>(), { text: "granted" });
});

it("keeps an instance for each of two concurrent requests", async () => {
  const handle = async (): Promise<Visit> => {
    const visit = await injectAsync<Visit>();
    await pause();
    assert.equal(await injectAsync<Visit>(), visit);
    return visit;
  };
  const [first, second] = await Promise.all([withScope(handle), withScope(handle)]);
  assert.notEqual(first, second);
});

it("stacks overrides, on a string key", () => {
  const limit = (): number => inject<number>("limit");
  {
    using _outer = override(20, { qualifier: "limit" });
    {
      using _inner = override(30, { qualifier: "limit" });
      assert.equal(limit(), 30);
    }
    assert.equal(limit(), 20);
  }
  assert.equal(limit(), 10);
});

it("calls hooks", () => {
  const events: string[] = [];
  const stop = observe(({ kind, name }) => events.push(`${kind} ${name}`));
  inject<Client>();
  stop();
  inject<Client>();
  assert.deepEqual(events, ["built Codec", "built Client"]);
});

it("wires methods, async ones too", async () => {
  class Pager {
    readonly page = 2;

    @autowired
    async offset(limit: Autowired<number, { qualifier: "limit" }> = inject()): Promise<number> {
      return this.page * limit;
    }
  }
  assert.deepEqual([await new Pager().offset(), await new Pager().offset(3)], [20, 6]);
});
