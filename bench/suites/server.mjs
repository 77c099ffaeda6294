// Requests a second on Fastify, from a client in this process, over loopback.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import autocannon from "autocannon";
import { compile } from "../programs/project.mjs";
import { ANSWER, servers } from "../programs/servers.mjs";
import { interleave } from "./rounds.mjs";

export const rows = [{ id: "fastify", label: "Requests a second on Fastify" }];

/** Pipelining keeps the client light, so that the server is what limits the rate. */
async function rate(url, duration) {
  const result = await autocannon({ url, duration, connections: 16, pipelining: 8, expectBody: ANSWER });
  assert.equal(result.errors + result.non2xx + result.mismatches, 0, `${url} gave a wrong answer`);
  return result.requests.total / result.duration;
}

async function serve({ main, label }, binary = process.execPath) {
  const child = spawn(binary, [main], { stdio: ["ignore", "pipe", "inherit"], timeout: 60_000 });
  const ended = once(child, "exit");
  try {
    const { value: url } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
    assert.match(String(url), /^http:\/\/127\.0\.0\.1:\d+$/, `the server of ${label} did not start`);
    await rate(url, 1);
    return { fastify: await rate(url, 2) };
  } finally {
    child.kill();
    await ended;
  }
}

export function measure(_ids, { names, rounds = 5, binary }) {
  const named = servers.filter(({ id }) => names.includes(id));
  const programs = servers
    .filter((server, at) => !at || !named.length || named.includes(server))
    .map((server) => ({ ...server, main: compile(server, "fastify", server.files) }));
  return interleave(programs, rounds, (program) => serve(program, binary));
}
