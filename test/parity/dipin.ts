import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { after, it } from "node:test";
import { setImmediate as pause } from "node:timers/promises";
import sqlite from "node-sqlite3-wasm";
import { disposeContainer, inject, injectable, injectableFactory } from "typewire";
import { httpScope } from "typewire/http";

const engines: sqlite.Database[] = [];
const handles: Handle[] = [];

injectableFactory(
  (): sqlite.Database => {
    const engine = new sqlite.Database();
    engine.exec("create table visits (path text)");
    engines.push(engine);
    return engine;
  },
  { singleton: true, dispose: (engine) => engine.close() },
);

@injectable({ scoped: true, dispose: (handle: Handle) => handle.insert.finalize() })
class Handle {
  readonly insert: sqlite.Statement;

  constructor(engine: sqlite.Database) {
    this.insert = engine.prepare("insert into visits values (?)");
    handles.push(this);
  }
}

const server = createServer(
  httpScope(async (request, response) => {
    const handle = inject<Handle>();
    await pause();
    handle.insert.run(request.url);
    response.end(String(handle === inject<Handle>()));
  }),
).listen(0, "127.0.0.1");
await once(server, "listening");
after(() => server.close().closeAllConnections());

it("builds the engine once, and a handle for each web request", async () => {
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const answers = await Promise.all(["/a", "/b", "/c"].map(async (path) => (await fetch(url + path)).text()));
  assert.deepEqual(answers, ["true", "true", "true"]);
  assert.deepEqual([engines.length, handles.length], [1, 3]);
  assert.deepEqual(engines[0].get("select count(distinct path) as paths from visits"), { paths: 3 });
});

it("closes each handle after its request, and the engine with the container", { timeout: 30_000 }, async (test) => {
  while (!handles.every((handle) => handle.insert.isFinalized)) await pause(undefined, { signal: test.signal });
  assert.equal(engines[0].isOpen, true);
  await disposeContainer();
  assert.equal(engines[0].isOpen, false);
});
