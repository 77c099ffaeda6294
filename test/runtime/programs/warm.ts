import assert from "node:assert/strict";

/** A request takes a plan from its second call on. This repeats one, and expects the same answer each time. */
export function always<T>(request: () => T, expected: T): void {
  for (let call = 0; call < 3; call++) assert.deepEqual(request(), expected);
}
