import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";
import { injectable } from "typewire";
import { clearInjectables } from "typewire/testing";
import { gate } from "./case.js";

/** Starts `server` on a free port of the loopback address, until the end of the block. */
export async function listening(server: Server & { closeAllConnections?(): void }) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return {
    port,
    url: `http://127.0.0.1:${port}`,
    [Symbol.dispose]: () => (server.close(), server.closeAllConnections?.()),
  };
}

export class Session {}

/** Registers `Session` as scoped. `ended` opens once `expected` of them are disposed. */
export function sessions(expected = 1) {
  const { opened, open } = gate();
  const state = { disposed: 0, ended: opened };
  clearInjectables<Session>();
  injectable(Session, { scoped: true, dispose: () => ++state.disposed === expected && open() });
  return state;
}
