import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { it } from "node:test";
import { setImmediate as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { freezeContainer, inject, injectable, injectableFactory, injectableValue, injectMultiple } from "typewire";
import { listInjectables, scopedValue, withScope, type Named } from "typewire";
import { loadConfig } from "typewire/config";
import { isolate, override } from "typewire/testing";

@injectable({ singleton: true })
class Forever {}
@injectable({ scoped: true })
class Awhile {}
@injectable
class Once {}

it("has three lifetimes", () => {
  const ask = (): unknown[] => [inject<Forever>(), inject<Awhile>(), inject<Once>()];
  const twice = (): unknown[] => [...ask(), ...ask()];
  const all = [...withScope(twice), ...withScope(twice)];
  const counts = [Forever, Awhile, Once].map((kind) => new Set(all.filter((item) => item instanceof kind)).size);
  assert.deepEqual(counts, [1, 2, 4]);
});

interface Greeter {
  readonly word: string;
}
injectableValue<Greeter>({ word: "default" }, { fallback: true });

it("lets an implementation replace the default, and a primary one override that", () =>
  isolate(() => {
    assert.equal(inject<Greeter>().word, "default");
    injectableValue<Greeter>({ word: "regular" });
    assert.equal(inject<Greeter>().word, "regular");
    injectableValue<Greeter>({ word: "overriding" }, { primary: true });
    assert.equal(inject<Greeter>().word, "overriding");
  }));

interface Alert {
  readonly via: string;
}
injectableValue<Alert>({ via: "mail" }, { order: 2, meta: { tags: ["slow"] } });
injectableValue<Alert>({ via: "pager" }, { order: 0, when: () => false });
injectableValue<Alert>({ via: "chat" }, { order: 1, when: () => true, meta: { tags: ["fast"] } });

it("chooses by predicate, weight and tag", () => {
  assert.deepEqual(injectMultiple<Alert>(), [{ via: "chat" }, { via: "mail" }]);
  const [heaviest] = listInjectables<Alert>();
  assert.equal(heaviest.get().via, "chat");
  const slow = listInjectables<Alert>().find(({ options }) => (options.meta?.tags as string[]).includes("slow"));
  assert.equal(slow?.get().via, "mail");
});

interface Constants {
  port: number;
  host: string;
}
injectableFactory(() => loadConfig<Constants>({ envPrefix: "PARITY", defaults: { host: "local" } }), {
  singleton: true,
});
injectableFactory(({ port }: Constants) => port, { qualifier: "port" });

it("reads constants from the environment", () => {
  process.env.PARITY_PORT = "8080";
  assert.deepEqual(inject<Constants>(), { port: 8080, host: "local" });
  assert.equal(inject<number>("port"), 8080);
});

const rendered: string[] = [];
function template(name: string): { text: string } {
  rendered.push(name);
  return { text: `<${name}>` };
}
interface Template {
  readonly text: string;
}
for (const name of ["home", "about"]) {
  injectableFactory<Template>(() => template(name), { qualifier: name, singleton: true });
}

it("memoises a lazy call for each argument", () => {
  const home = inject<Template>("home", { lazy: true });
  assert.equal(rendered.length, 0);
  const texts = [home.text, inject<Template>("home").text, inject<Template>("about").text];
  assert.deepEqual(texts, ["<home>", "<home>", "<about>"]);
  assert.deepEqual(rendered, ["home", "about"]);
});

@injectable({ scoped: true })
class Welcome {
  constructor(readonly visitor: Named<string>) {}
}

it("recomputes a value when its variable changes, in a nested scope", () =>
  withScope(() => {
    scopedValue("first", { qualifier: "visitor" });
    const welcome = inject<Welcome>();
    withScope(() => {
      scopedValue("second", { qualifier: "visitor" });
      assert.equal(inject<Welcome>().visitor, "second");
    });
    assert.equal(inject<Welcome>(), welcome);
    assert.equal(welcome.visitor, "first");
  }));

@injectable({ namespace: "billing" })
class Ledger {}
@injectable
class Billing {
  readonly ledger = inject<Ledger>({ namespace: "billing" });
}

it("keeps a private catalog out of ordinary requests", () => {
  assert.ok(inject<Billing>().ledger instanceof Ledger);
  assert.equal(inject<Ledger>({ optional: true }), undefined);
});

it("isolates test worlds, concurrent ones too", async () => {
  const real = inject<Forever>();
  const world = (word: string): Promise<string> =>
    isolate(async () => {
      override<Greeter>({ word });
      await pause();
      assert.notEqual(inject<Forever>(), real);
      return inject<Greeter>().word;
    });
  assert.deepEqual(await Promise.all([world("a"), world("b")]), ["a", "b"]);
  assert.equal(inject<Greeter>().word, "default");
});

it("freezes", () => {
  freezeContainer();
  assert.throws(() => injectableValue<Greeter>({ word: "late" }), { code: "frozen" });
  assert.equal(inject<Greeter>().word, "default");
});

it("prints a dependency tree and runs nothing", () => {
  const manifest = new URL(import.meta.resolve("typewire/package.json"));
  const command = new URL(JSON.parse(readFileSync(manifest, "utf8")).bin.typewire, manifest);
  const project = { extends: "./tsconfig.json", compilerOptions: { types: [] }, include: ["src/antidote"] };
  writeFileSync("tsconfig.tree.json", JSON.stringify(project));
  const args = [fileURLToPath(command), "graph", "Rocket", "-p", "tsconfig.tree.json"];
  assert.match(execFileSync(process.execPath, args, { encoding: "utf8" }), /Rocket.*\n.*Fuse.*singleton/);
});
