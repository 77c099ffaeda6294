// Plans for code that may make a request, whose errors must show the whole chain.
import { build, MAX_DEPTH } from "../core/build";
import type { Entry, Plan } from "../core/format-1";
import { own } from "../core/ownership";
import { traceWith } from "../core/plan";
import { currentContext, globalState } from "../core/global-state";
import { markedPlan } from "./marks";

/** Keeps the entry on the stack while it is built. */
function stackedPlan(entry: Entry, parts: Plan[]): Plan {
  const make = entry.declaration.plan!(entry.target, ...parts.map((part) => part.marked?.stacked ?? part));
  // What `enter` does, written out: a graph's plans soon use up what the engine will inline, and then each call counts.
  const { root } = globalState;
  const plan: Plan = () => {
    const { stack } = globalState;
    if (entry.busy || stack.length >= MAX_DEPTH) return build(entry, currentContext());
    stack.push(entry);
    entry.busy = root;
    try {
      const made = make();
      // A class's instances are alike, but a factory may return something disposable only at times.
      if (!entry.alike) own(entry, made, currentContext());
      return made;
    } finally {
      entry.busy = undefined;
      stack.pop();
    }
  };
  plan.traced = true;
  return plan;
}

function trace(entry: Entry, parts: Plan[]): Plan {
  const stacked = stackedPlan(entry, parts);
  return markedPlan(entry, parts, stacked) ?? stacked;
}

export function enableTracing(): void {
  traceWith(trace);
}
