// Usage: node --expose-gc aborts.js FRAMEWORK REQUESTS. A third of the clients hang up, each at a random moment.
import { once } from "node:events";
import { Agent, request as send } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { InjectionError } from "typewire";
import { turn } from "./case.js";
import { servers } from "./servers.js";
import { arrival, arrivals, CONCURRENCY, record } from "./visits.js";

const [framework, total] = [process.argv[2], Number(process.argv[3])];
let seed = 12;
const random = (below: number) => (seed = (seed * 48271) % 2147483647) % below;

// A framework may log the refusal that a handler gets once its scope has ended, or that a body was cut off.
console.error = console.info = (...parts: unknown[]) => {
  const refused = parts.some((part) => part instanceof InjectionError && part.code === "disposed");
  if (!refused && !/aborted|premature/i.test(parts.join(" "))) record.faults.push(parts.join(" "));
};

const server = (await servers[framework]()).listen(0, "127.0.0.1");
await once(server, "listening");
const { port } = server.address() as AddressInfo;
const agent = new Agent({ keepAlive: true });

async function visit(index: number): Promise<string> {
  const aborts = index % 3 === 0;
  const streams = random(4) === 0;
  const id = `r${index}-${random(6)}${aborts && random(10) === 0 ? "-stubborn" : ""}`;
  const path = streams ? "/stream/whole" : "/linger";
  const request = send({ host: "127.0.0.1", port, agent, path, headers: { "x-id": id } }).end();
  if (aborts) {
    // The answer is left unread, so the connection is still this request's when it is dropped.
    request.on("error", () => {}).on("response", (response) => response.on("error", () => {}));
    await arrival(id).opened;
    for (let turns = random(8); turns > 0; turns--) await turn();
    request.destroy();
    return "aborted";
  }
  const [response] = await once(request, "response");
  let body = "";
  for await (const chunk of response) body += chunk;
  return body === (streams ? `${id};`.repeat(3) : id) ? "served" : `${id} got ${body}`;
}

const outcomes: Record<string, number> = {};
const disposals: Record<number, number> = {};
let sent = 0;

/** Sends requests until `count` are sent, and gives the size of the heap once their scopes have ended. */
async function sendUpTo(count: number): Promise<number> {
  const expected = count - sent;
  const client = async () => {
    while (sent < count) {
      const outcome = await visit(sent++);
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    }
  };
  await Promise.all(Array.from({ length: CONCURRENCY }, client));
  for (let waits = 0; record.disposals.size < expected && waits < 500; waits++) await sleep(10);
  agent.destroy();
  await sleep(50);
  for (const times of record.disposals.values()) disposals[times] = (disposals[times] ?? 0) + 1;
  record.disposals.clear();
  arrivals.clear();
  for (let round = 0; round < 3; round++) await turn().then(() => gc!());
  return process.memoryUsage().heapUsed;
}

const warm = await sendUpTo(total / 2);
const grown = (await sendUpTo(total)) - warm;
await once(server.close(), "close");
const bytesPerRequest = grown / (total / 2);
console.log(JSON.stringify({ outcomes, disposals, built: record.built, faults: record.faults, bytesPerRequest }));
