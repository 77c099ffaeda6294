// What `TYPEWIRE_DEBUG=1` prints. It goes straight to the descriptor, since a loader's thread has no console of its own.
import { writeSync } from "node:fs";

const isOn = (): boolean => !["", "0", undefined].includes(process.env.TYPEWIRE_DEBUG);

export function debug(text: string): void {
  if (isOn()) writeSync(2, `typewire: ${text}\n`);
}

/** Runs a phase, and prints how long it took. */
export function timed<T>(phase: string, run: () => T): T {
  const start = performance.now();
  const result = run();
  debug(`${phase} took ${Math.round(performance.now() - start)} ms`);
  return result;
}
