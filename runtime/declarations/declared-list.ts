// The runtime's one side effect, which each entry point that touches a container imports. In the ES modules it is in the
// chunk that they all share, so a bundle of any of them keeps it.
import type { ShortDeclaration } from "../core/format-1";
import { withContext, globalState } from "../core/global-state";
import { declare } from "./short-forms";

/** Registers what modules have declared before there was a runtime, and from now on each as it comes. */
function takeDeclared(): void {
  const host = globalThis as Record<symbol, ShortDeclaration[] | { push(args: ShortDeclaration): void }>;
  const key = Symbol.for("typewire.1.declared");
  const waiting = host[key];
  const push = (args: ShortDeclaration): void => declare(...args);
  host[key] = { push };
  // A copy of the first release may have entered another container by now.
  if (Array.isArray(waiting)) withContext({ container: globalState.root }, () => waiting.forEach(push));
}

takeDeclared();

// Without an export, a bundler takes this file for CommonJS.
export {};
