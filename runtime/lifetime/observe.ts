import type { Entry } from "../core/model";
import { changed, world } from "../core/world";
import { isPromise } from "./disposal";

function timed(kind: "built" | "disposed", entry: Entry, body: () => unknown): unknown {
  const start = performance.now();
  const tell = <T>(value: T): T => {
    const event = { kind, name: entry.declaration.name, milliseconds: performance.now() - start };
    for (const listener of world.listeners!) {
      try {
        listener(event);
      } catch (error) {
        // The instance exists by now; failing the request would lose it undisposed.
        console.error("typewire: an observer failed:", error);
      }
    }
    return value;
  };
  const result = body();
  const waits = (kind === "disposed" || entry.declaration.async) && isPromise(result);
  return waits ? result.then(tell) : tell(result);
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
  world.listeners = [...(world.listeners ?? []), added];
  world.timed = timed;
  world.unplanned++;
  changed(world.root);
  return () => {
    if (!world.listeners!.includes(added)) return;
    world.listeners = world.listeners!.filter((other) => other !== added);
    world.unplanned--;
    if (!world.listeners.length) world.timed = undefined;
  };
}
