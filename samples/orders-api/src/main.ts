import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { disposeContainer, inject, startContainer } from "typewire";
import { app } from "./app.js";
import type { Settings } from "./services/settings.js";

const GRACE_MILLISECONDS = 10_000;

const stopRequested = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);

await startContainer();
try {
  const server = createServer(app).listen(inject<Settings>().port, "127.0.0.1");
  await once(server, "listening");
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);

  await stopRequested;
  console.log("Finishing open requests");
  // `close` drops only the connections that are idle now; the others become so as their requests end.
  setInterval(() => server.closeIdleConnections(), 50).unref();
  setTimeout(() => server.closeAllConnections(), GRACE_MILLISECONDS).unref();
  await once(server.close(), "close");
} finally {
  await disposeContainer();
}
console.log("Stopped");
