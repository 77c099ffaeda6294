// What the programs share. Cases run in order, each in an emptied root container, and the results are printed as JSON.
import assert from "node:assert/strict";
import { InjectionError } from "typewire";
import { resetInjectionContainer } from "typewire/testing";

const results: Record<string, string> = {};
let queue = Promise.resolve();

export function test(name: string, body: () => unknown): void {
  if (!Object.keys(results).length) process.once("beforeExit", () => console.log(JSON.stringify(results)));
  results[name] = "never finished";
  queue = queue.then(async () => {
    resetInjectionContainer();
    try {
      await body();
      results[name] = "passed";
    } catch (error) {
      results[name] = (error as Error).stack ?? String(error);
    }
  });
}

/** A validator for `assert.throws` and `assert.rejects`. */
export function failure(code: InjectionError["code"], path?: string[], message?: RegExp): (error: unknown) => true {
  return (error) => {
    if (!(error instanceof InjectionError)) throw error;
    assert.equal(error.code, code, error.message);
    if (path) assert.deepEqual(error.path, path);
    if (message) assert.match(error.message, message);
    return true;
  };
}

/** Waits for the next turn of the event loop. */
export function turn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** A promise that the case settles itself. */
export function gate(): { opened: Promise<void>; open: () => void } {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { opened, open };
}

/** What `console.error` is given while `body` runs. */
export async function logged(body: () => unknown): Promise<string[]> {
  const { error } = console;
  const lines: string[] = [];
  console.error = (...parts: unknown[]) => lines.push(parts.map(String).join(" "));
  try {
    await body();
  } finally {
    console.error = error;
  }
  return lines;
}
