// The core knows no feature. It calls the points that format-1.ts names, and a feature joins them when it is first used
// (see join.ts), so a program without the feature neither loads nor runs it.
import type { Points } from "./format-1";
import { globalState } from "./global-state";

function sharedPoints(): Partial<Points> {
  return (globalState.points ??= {});
}

/** The handlers that the core calls. A point that no feature has joined does nothing, or is `undefined`. */
export const points: Partial<Points> = /* @__PURE__ */ sharedPoints();
