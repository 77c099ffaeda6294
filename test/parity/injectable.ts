import assert from "node:assert/strict";
import { it } from "node:test";
import { autowired, inject, injectMultiple, loadInjectionContainer, type Autowired } from "typewire";
import { clearInjectables, isolate, registerInjectables, resetInjectionContainer } from "typewire/testing";
import { log, type Report, type Sender } from "./injectable/contracts.js";
import type { Archive, Outbox } from "./injectable/services/archive.js";
import type { Email, Gateway } from "./injectable/services/senders.js";

interface Printer {
  print(): void;
}

const channels = (senders: Sender[]): string[] => senders.map((sender) => sender.channel);

loadInjectionContainer("./injectable/services");
loadInjectionContainer("./injectable/reports", { defaultNamespace: "reports" });

it("discovers the files that declare injectables, and evaluates no other", () => {
  assert.equal(inject<Report>({ namespace: "reports" }).title, "sales");
  assert.deepEqual(log, []);
});

it("builds a class anew for each request", () => {
  assert.equal(inject<Email>().channel, "email");
  assert.notEqual(inject<Email>(), inject<Email>());
});

it("wires a factory", () => {
  assert.deepEqual(inject<Outbox>(), { via: "email" });
});

it("selects by qualifier, by primary and by base type", () => {
  assert.equal(inject<Sender>("sms").channel, "sms");
  assert.equal(inject<Sender>().channel, "email");
  assert.equal(inject<Gateway>().channel, "sms");
});

it("keeps namespaces apart", () => {
  assert.deepEqual(channels(injectMultiple<Sender>({ namespace: "intranet" })), ["chat"]);
  assert.equal(inject<Report>({ optional: true }), undefined);
});

it("lists all, one group, or all but some groups", () => {
  assert.deepEqual(channels(injectMultiple<Sender>()), ["email", "sms", "fax"]);
  assert.deepEqual(channels(injectMultiple<Sender>({ group: "stable" })), ["email", "sms"]);
  assert.deepEqual(channels(injectMultiple<Sender>({ excludeGroups: ["stable"] })), ["fax"]);
});

it("builds a lazy singleton at first use, once", () => {
  const archive = inject<Archive>({ lazy: true });
  assert.equal(log.length, 0);
  assert.equal(archive.size + inject<Archive>().size, 6);
  assert.deepEqual(log, ["Archive"]);
});

it("gives nothing for an optional request that nothing matches", () => {
  assert.equal(inject<Printer>({ optional: true }), undefined);
  assert.deepEqual(injectMultiple<Printer>({ optional: true }), []);
});

it("autowires what the caller leaves out", () => {
  const notify = autowired(
    (text: string, first: Autowired<Sender>, old: Autowired<Sender[], { group: "old" }>) =>
      `${text}: ${channels([first, ...old])}`,
  );
  assert.equal(notify("hi"), "hi: email,fax");
  assert.equal(notify("hi", { channel: "post" }), "hi: post,fax");
});

it("clears, registers and resets in tests", () =>
  isolate(() => {
    const real = clearInjectables<Sender>();
    registerInjectables<Sender>([{ name: "fake", options: {}, get: () => ({ channel: "fake" }) }]);
    assert.equal(inject<Outbox>().via, "fake");
    registerInjectables(real);
    assert.equal(inject<Outbox>().via, "email");

    resetInjectionContainer();
    assert.equal(inject<Outbox>({ optional: true }), undefined);
    loadInjectionContainer("./injectable/services");
    assert.equal(inject<Outbox>().via, "email");
  }));
