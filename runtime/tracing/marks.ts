// A constructor that calls a function may make a request, whose errors must show the whole chain. Few ever do. So the
// plan of such a graph does not keep the stack: it only marks which constructor is running. Each has one place in the
// graph, so the mark tells the chain, and the stack is brought up to date if something reads it.
import type { Cursor, Entry, Mark, Plan } from "../core/format-1";
import { own } from "../core/ownership";
import { currentContext, globalState } from "../core/global-state";

/** Makes `globalState.stack` show the chain of the current mark. A marked plan starts only on an empty stack. */
function sharedCursor(): Cursor {
  const { stack, root } = globalState;
  const cursor: Cursor = {
    at: undefined,
    shown: undefined,
    stack,
    show() {
      for (let mark = cursor.shown; mark; mark = mark.parent) stack.shift()!.busy = undefined;
      for (let mark = (cursor.shown = cursor.at); mark; mark = mark.parent) {
        stack.unshift(mark.entry);
        mark.entry.busy = root;
      }
    },
  };
  Object.defineProperty(globalState, "stack", {
    get() {
      if (cursor.at !== cursor.shown) cursor.show();
      return stack;
    },
  });
  return cursor;
}

/** Sets the mark, and gives its argument. It is so short that the engine always inlines it. */
function marker(cursor: Cursor, mark: Mark): (value?: unknown) => unknown {
  return (value) => ((cursor.at = mark), value);
}

/** A class's instances are alike, but a factory may return something disposable only at times. */
function thenOwn(entry: Entry, plan: Plan): Plan {
  return () => {
    const made = plan();
    own(entry, made, currentContext());
    return made;
  };
}

/** Builds an entry, with the mark on it from its last argument on. */
function withMark(cursor: Cursor, mark: Mark, parts: Plan[]): Plan {
  const { entry } = mark;
  const { plan, inert } = entry.declaration;
  if (inert) return plan!(entry.target, ...parts);
  const make = plan!(entry.target, ...parts, marker(cursor, mark));
  return entry.alike ? make : thenOwn(entry, make);
}

/** The plan of `entry`, unless it or one of its `parts` needs the stack. `stacked` is the plan that keeps it. */
export function markedPlan(entry: Entry, parts: Plan[], stacked: Plan): Plan | undefined {
  const { inert, marks } = entry.declaration;
  if (!(inert || marks) || parts.some((part) => part.traced && !part.marked)) return undefined;
  const cursor = (globalState.cursor ??= sharedCursor());
  const mark: Mark = { entry, parent: undefined };
  for (const { marked } of parts) if (marked) marked.mark.parent = mark;
  const run = withMark(
    cursor,
    mark,
    parts.map((part) => part.marked?.run ?? part),
  );

  const { stack } = cursor;
  const state = { asks: false };
  const plan: Plan = () => {
    if (cursor.at !== undefined || stack.length > 0 || state.asks) return stacked();
    try {
      return run();
    } finally {
      cursor.at = undefined;
      // A constructor did make a request. It is likely to again, and then keeping the stack is cheaper.
      if (cursor.shown !== undefined) {
        state.asks = true;
        cursor.show();
      }
    }
  };
  return Object.assign(plan, { traced: true, marked: { mark, run, stacked } });
}
