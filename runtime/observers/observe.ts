import { extend, withdraw } from "../core/join";
import type { Entry } from "../core/format-1";
import { invalidate, globalState } from "../core/global-state";

function time(kind: "built" | "disposed", entry: Entry): () => void {
  const start = performance.now();
  return () => {
    const event = { kind, name: entry.declaration.name, milliseconds: performance.now() - start };
    for (const listener of globalState.listeners!) {
      try {
        listener(event);
      } catch (error) {
        // The instance exists by now; failing the request would lose it undisposed.
        console.error("typewire: an observer failed:", error);
      }
    }
  };
}

/**
 * Tells `listener` of each instance built or disposed, in any container, until the result is called. The time excludes
 * the instance's wired parameters. While anything listens, requests take the slower general path.
 *
 * @example
 * const stop = observe(({ kind, name, milliseconds }) => console.log(kind, name, milliseconds));
 */
export function observe(
  listener: (event: { kind: "built" | "disposed"; name: string; milliseconds: number }) => void,
): () => void {
  // Wrapped, so that adding one function twice gives two things to remove.
  const added: typeof listener = (event) => listener(event);
  globalState.listeners = [...(globalState.listeners ?? []), added];
  extend("time", "observers", time);
  globalState.unplanned++;
  invalidate(globalState.root);
  return () => {
    if (!globalState.listeners!.includes(added)) return;
    globalState.listeners = globalState.listeners!.filter((other) => other !== added);
    globalState.unplanned--;
    if (!globalState.listeners.length) withdraw("time", "observers");
  };
}
