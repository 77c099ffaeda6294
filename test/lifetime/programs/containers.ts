import assert from "node:assert/strict";
import {
  addResolver,
  createContainer,
  disposeContainer,
  freezeContainer,
  inject,
  injectable,
  injectableFactory,
  injectableValue,
  injectMultiple,
  loadInjectionContainer,
  typeKey,
  withScope,
} from "typewire";
import { failure, test, turn } from "./case.js";
import { closed } from "./loaded/pool.js";
import type { Pool } from "./loaded/pool.js";

interface Theme {
  name: string;
}
class Page {
  constructor(readonly theme: Theme) {}
}
const theme = () => inject<Theme>().name;
const pageTheme = () => inject<Page>().theme.name;

test("a child sees its parent, later changes included", () => {
  const child = createContainer();
  assert.throws(() => child.run(theme), failure("not-found"));
  injectableValue<Theme>({ name: "light" });
  assert.equal(child.run(theme), "light");
  injectableValue<Theme>({ name: "dark" }, { primary: true });
  const grandchild = child.run(createContainer);
  assert.deepEqual([child.run(theme), grandchild.run(theme)], ["dark", "dark"]);
});

test("a child's match shadows the parent's, across awaits, and never changes the parent", async () => {
  injectableValue<Theme>({ name: "light" }, { primary: true });
  injectable(Page);
  assert.deepEqual([pageTheme(), pageTheme()], ["light", "light"]);
  const child = createContainer();
  child.run(() => injectableValue<Theme>({ name: "dark" }));
  const inside = child.run(async () => (await turn(), [pageTheme(), injectMultiple<Theme>().length]));
  assert.equal(pageTheme(), "light");
  assert.deepEqual(await inside, ["dark", 1]);
});

test("a child's fallback yields to the parent's regular injectable", () => {
  const child = createContainer();
  child.run(() => injectableValue<Theme>({ name: "plain" }, { fallback: true }));
  assert.equal(child.run(theme), "plain");
  injectableValue<Theme>({ name: "light" });
  assert.equal(child.run(theme), "light");
});

test("a parent's singleton or scoped instance cannot capture a child's injectable", () => {
  injectableValue<Theme>({ name: "light" });
  injectable(Page, { singleton: true });
  @injectable({ scoped: true })
  class Dialog extends Page {}
  const child = createContainer();
  child.run(() => injectableValue<Theme>({ name: "dark" }));
  withScope(() => {
    const themes = child.run(() => injectMultiple<Page>().map((page) => page.theme.name));
    assert.deepEqual(themes, ["light", "light"]);
  });
  assert.equal(child.run(() => withScope(() => inject<Dialog>())).theme.name, "dark");
});

test("with inherit: false a container starts empty", () => {
  injectableValue<Theme>({ name: "light" });
  const empty = createContainer({ inherit: false });
  assert.throws(() => empty.run(theme), failure("not-found", ["Theme"], /The container is empty/));
});

test("a child disposes its own singletons only, and ends with its parent", async () => {
  const log: string[] = [];
  injectableFactory<Theme>(() => ({ name: "light" }), { singleton: true, dispose: () => log.push("theme") });
  {
    await using child = createContainer();
    child.run(() => (injectable(Page, { singleton: true, dispose: () => log.push("page") }), inject<Page>()));
  }
  assert.deepEqual(log, ["page"]);
  const orphan = createContainer();
  orphan.run(() => injectableValue<Theme>({ name: "dark" }));
  assert.equal(orphan.run(theme), "dark");
  await disposeContainer();
  assert.deepEqual(log, ["page", "theme"]);
  assert.throws(() => orphan.run(theme), failure("disposed"));
});

test("a container that loads a module borrows its ready values", async () => {
  loadInjectionContainer("./loaded");
  const other = createContainer({ inherit: false });
  const borrowed = other.run(() => (loadInjectionContainer("./loaded"), inject<Pool>()));
  assert.equal(borrowed, inject<Pool>());
  await other.dispose();
  assert.equal(closed.length, 0);
  await disposeContainer();
  assert.deepEqual(closed, [borrowed]);
});

test("a frozen container serves requests and refuses changes; its children are free", () => {
  injectableValue<Theme>({ name: "light" });
  freezeContainer();
  assert.throws(() => injectable(Page), failure("frozen", ["Page"], /Cannot register Page: the container is frozen/));
  assert.throws(() => addResolver(() => undefined), failure("frozen"));
  assert.equal(theme(), "light");
  const inChild = createContainer().run(() => (injectable(Page), pageTheme()));
  assert.equal(inChild, "light");
});

test("a resolver is asked only when nothing matches, each time, until it is removed", () => {
  const asked: unknown[] = [];
  injectableValue("set", { qualifier: "registered" });
  const remove = addResolver((request) => {
    asked.push(request);
    return request.id === typeKey<Theme>().id ? () => ({ name: `made ${asked.length}` }) : undefined;
  });
  assert.equal(inject<string>("registered"), "set");
  assert.deepEqual([theme(), theme(), createContainer().run(theme)], ["made 1", "made 2", "made 3"]);
  assert.throws(() => inject<string>("unknown", { group: "g" }), failure("not-found"));
  assert.deepEqual(asked[3], { id: "string", qualifier: "unknown", group: "g" });
  remove();
  assert.throws(theme, failure("not-found"));
});

test("a resolver that asks for its own answer is a cycle", () => {
  addResolver(() => () => inject<Theme>());
  assert.throws(theme, failure("cycle", ["Theme", "Theme"]));
});
