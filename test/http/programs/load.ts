// Usage: load.js FRAMEWORK REQUESTS. Prints what the client and the scopes saw.
import { once } from "node:events";
import { Agent, request as send } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { turn } from "./case.js";
import { servers } from "./servers.js";
import { aborts, arrival, CONCURRENCY, Planned, record } from "./visits.js";

const [framework, total] = [process.argv[2], Number(process.argv[3])];
const paths = [
  "plain",
  "wait",
  "upload",
  "stream/whole",
  "throw",
  "reject",
  "stream/broken",
  "abandon",
  "upload?half",
  "stream/endless",
];

// node:http and Hono log the errors that the routes throw on purpose.
console.error = console.info = (...parts: unknown[]) => {
  if (!parts.some((part) => part instanceof Planned)) record.faults.push(parts.join(" "));
};

const server = (await servers[framework]()).listen(0, "127.0.0.1");
await once(server, "listening");
const { port } = server.address() as AddressInfo;
const agent = new Agent({ keepAlive: true });

function visit(id: string, path: string): Promise<string> {
  return new Promise((resolve) => {
    const method = path.startsWith("upload") ? "POST" : "GET";
    const headers = { "x-id": id, ...(method === "POST" && { "content-type": "application/json" }) };
    const request = send({ host: "127.0.0.1", port, agent, method, headers, path: `/${path}` });
    const abort = () => (resolve("aborted"), request.destroy());
    request.on("error", () => resolve("cut"));
    request.on("response", (response) => {
      let body = "";
      response.on("error", () => resolve("cut"));
      response.on("data", (chunk) => (path === "stream/endless" ? abort() : (body += chunk)));
      response.on("end", () => {
        const expected = path.startsWith("stream") ? `${id};`.repeat(3) : id;
        resolve(response.statusCode === 500 ? "failed" : body === expected ? "served" : `${path} gave ${body}`);
      });
    });
    if (path === "abandon") aborts.set(id, abort);
    if (method === "GET") return request.end();
    // In two parts, so that the body ends in a later event of the connection than the one that opened the scope.
    request.write(`{"id":`);
    void arrival(id)
      .opened.then(turn)
      .then(() => (path === "upload" ? request.end(`"${id}"}`) : abort()));
  });
}

const outcomes: Record<string, number> = {};
let sent = 0;
async function client(): Promise<void> {
  while (sent < total) {
    const index = sent++;
    const outcome = await visit(`r${index}`, paths[index % paths.length]);
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  }
}
await Promise.all(Array.from({ length: CONCURRENCY }, client));

// The container is not disposed, since that would also end any scope that its request had failed to end.
for (let waits = 0; record.disposals.size < total && waits < 500; waits++) await sleep(10);
agent.destroy();
await once(server.close(), "close");

process.once("beforeExit", () => {
  const disposals: Record<number, number> = {};
  for (const times of record.disposals.values()) disposals[times] = (disposals[times] ?? 0) + 1;
  console.log(JSON.stringify({ ...record, outcomes, disposals }));
});
