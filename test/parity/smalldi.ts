import assert from "node:assert/strict";
import { it } from "node:test";
import { inject, listInjectables, loadInjectionContainer } from "typewire";
import type { Help } from "./smalldi/commands/help.js";
import { built, type Command } from "./smalldi/contracts.js";

loadInjectionContainer("./smalldi");

it("imports a whole package, nested folders too", () => {
  const names = listInjectables<Command>().map(({ name }) => name);
  assert.deepEqual(names, ["Stop", "Help"]);
});

it("collects components with their metadata, and builds only the one that is used", () => {
  const commands = listInjectables<Command>();
  assert.deepEqual(commands[0].options.meta, { word: "stop", admin: true });
  const help = commands.find(({ options }) => options.meta?.word === "help");
  assert.equal(help?.get().run(), "helping");
  assert.deepEqual(built, ["Help"]);
});

it("shares a singleton between the collection and a request", () => {
  assert.equal(listInjectables<Command>()[1].get(), inject<Help>());
});
