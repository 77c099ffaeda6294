import assert from "node:assert/strict";
import { once } from "node:events";
import { it } from "node:test";
import { isMainThread, parentPort, threadId, Worker } from "node:worker_threads";
import { autowired, inject, injectable, injectableValue, type Autowired, type Named } from "typewire";
import { clearInjectables, isolate } from "typewire/testing";

injectableValue("hello", { qualifier: "greeting" });
injectableValue("goodbye", { qualifier: "farewell" });

let opened = 0;

@injectable({ singleton: true })
class Session {
  readonly thread = threadId;
  readonly serial = ++opened;
}

const greet = autowired((name: string, greeting: Named<string>) => `${greeting} ${name}`);

if (isMainThread) {
  it("injects by parameter name", () => {
    assert.equal(greet("you"), "hello you");
  });

  it("injects by a mapped name", () => {
    const leave = autowired((word: Autowired<string, { qualifier: "farewell" }>) => word);
    assert.equal(leave(), "goodbye");
  });

  it("resolves an attribute on first use", () => {
    class Page {
      readonly session = inject<Session>({ lazy: true });
    }
    const page = new Page();
    assert.equal(opened, 0);
    assert.equal(page.session.serial, 1);
  });

  it("keeps a singleton", () => {
    assert.equal(inject<Session>(), inject<Session>());
    assert.equal(opened, 1);
  });

  it("keeps one for each thread", async () => {
    const worker = new Worker(new URL(import.meta.url));
    const expected = { thread: worker.threadId, same: true };
    assert.deepEqual(await once(worker, "message"), [expected]);
    assert.equal(inject<Session>().thread, 0);
  });

  it("deletes by name", () =>
    isolate(() => {
      assert.equal(clearInjectables({ qualifier: "greeting" }).length, 1);
      assert.throws(() => greet("you"), { code: "not-found" });
      assert.equal(inject<string>("farewell"), "goodbye");
    }));
} else {
  parentPort!.postMessage({ thread: inject<Session>().thread, same: inject<Session>() === inject<Session>() });
}
