// A one-file edit in watch mode, timed from the save to the watcher's report. tsc waits 250 ms before it starts, and
// says when it does, so for it the rebuild alone is timed too.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { editOneFile, edits, prepare } from "../programs/compilers.mjs";
import { interleave } from "./rounds.mjs";

export const rows = [
  { id: "watch", label: "Edit of a method body", change: edits.body },
  { id: "watch-member", label: "New method", change: edits.member },
];

const PATIENCE = 180_000;

function startWatcher(project, binary = process.execPath) {
  const settings = { cwd: project.folder, stdio: ["ignore", "pipe", "inherit"], timeout: PATIENCE };
  const child = spawn(binary, [...project.args, "--watch"], settings);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  /** Waits for a line, and gives the time at which it came. */
  async function printed(pattern) {
    for (;;) {
      const { value, done } = await lines.next();
      assert.ok(!done && !/error TS/.test(value), `${project.label}: ${value ?? "the watcher ended"}`);
      if (pattern.test(value)) return performance.now();
    }
  }
  return { ...project, child, printed };
}

let serial = 1_000_000;

async function edit({ id, change }, { folder, printed, label, silent }) {
  await setTimeout(100);
  const emitted = editOneFile(folder, change, ++serial);
  const saved = performance.now();
  const start = silent ? undefined : await printed(/File change detected/);
  const end = await printed(/Found 0 errors/);
  assert.ok(emitted(), `${label} did not emit the edit`);
  return { [id]: end - saved, ...(start && { [`${id}:rebuild`]: end - start }) };
}

export async function measure(ids, { compilers, rounds = 9, binary }) {
  const projects = compilers.filter(({ watches }) => watches).map((item) => prepare(item, 1000));
  const watchers = projects.map((project) => startWatcher(project, binary));
  try {
    for (const { printed } of watchers) await printed(/Found 0 errors/);
    const figures = {};
    for (const row of rows.filter(({ id }) => ids.includes(id))) {
      Object.assign(figures, await interleave(watchers, rounds, (watcher) => edit(row, watcher)));
    }
    return figures;
  } finally {
    for (const { child } of watchers) child.kill();
  }
}
