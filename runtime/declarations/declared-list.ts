// Loading this file registers what the modules that do not import the runtime have declared. Every entry point does
// that.
import type { ShortDeclaration } from "../core/format-1";
import { withContext, globalState } from "../core/global-state";
import { declare } from "./short-forms";

/** Registers what modules have declared before there was a runtime, and from now on each as it comes. */
function takeDeclared(): void {
  const host = globalThis as Record<symbol, ShortDeclaration[] | { push(args: ShortDeclaration): void }>;
  const key = Symbol.for("typewire.1.declared");
  const waiting = host[key];
  const push = (args: ShortDeclaration): unknown => declare(...args);
  host[key] = { push };
  // Code that uses another copy of the runtime may have entered a container by now.
  if (Array.isArray(waiting)) withContext({ container: globalState.root }, () => waiting.forEach(push));
}

takeDeclared();

// Without an export, a bundler takes this file for CommonJS.
export {};
