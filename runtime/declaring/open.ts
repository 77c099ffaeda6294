import { InjectionError } from "../core/errors";
import type { Container } from "../core/model";

/** Refuses a change to a container that is frozen or disposed. */
export function requireOpen(container: Container, action: string): void {
  if (container.disposed) throw new InjectionError("disposed", `Cannot ${action}: the container is disposed.`);
  if (container.frozen) {
    throw new InjectionError("frozen", `Cannot ${action}: the container is frozen. Do it earlier, or in isolate().`);
  }
}
