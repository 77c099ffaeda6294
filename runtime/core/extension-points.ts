// The core knows no feature. It calls the points that format-1.ts names, and a feature joins them when it is first used,
// so a program without the feature neither bundles nor runs it.
import { notSync, outOfScope } from "./errors";
import { firstReleasePoints, tieFirstRelease } from "./first-release";
import type { Joined, Points } from "./format-1";
import { globalState } from "./global-state";

type Handler = (first: unknown, second: unknown, soFar: unknown) => unknown;

/** Puts a handler in a feature's place at a point, or with none takes the feature out. */
function join(point: keyof Points, feature: string, joined: Joined | undefined): void {
  const features = joinedAt(point);
  if (joined) features[feature] = joined;
  else delete features[feature];
  const handlers = Object.values(features)
    .sort((a, b) => a.rank - b.rank)
    .map(({ handler }) => handler as Handler);
  const inTurn: Handler = (first, second, soFar) => {
    for (const handler of handlers) soFar = handler(first, second, soFar) ?? soFar;
    return soFar;
  };
  (points as Record<string, Handler>)[point] = handlers[1] ? inTurn : handlers[0];
}

/** What the core calls. A point that no feature has joined does nothing, or is `undefined`. */
export const points: Partial<Points> = /* @__PURE__ */ sharedPoints();

function sharedPoints(): Partial<Points> {
  return (globalState.points ??= firstReleasePoints());
}

/** What has joined a point, by feature. */
function joinedAt(point: keyof Points): Record<string, Joined> {
  if (!globalState.joined) {
    globalState.joined = {};
    globalState.outOfScope = outOfScope;
    globalState.notSync = notSync;
    tieFirstRelease(join);
  }
  return (globalState.joined[point] ??= {});
}

/** Whether a feature has joined a point, in any copy of the runtime. */
export function hasJoined(point: keyof Points, feature: string): boolean {
  return feature in joinedAt(point);
}

/** Joins a point, unless this feature has done so already. Handlers run by `rank`, lowest first. */
export function extend<Point extends keyof Points>(
  point: Point,
  feature: string,
  handler: Points[Point],
  rank = 0,
): void {
  const present = joinedAt(point)[feature];
  if (!present || present.released) join(point, feature, { handler, rank });
}

/** Leaves a point. */
export function withdraw(point: keyof Points, feature: string): void {
  if (hasJoined(point, feature)) join(point, feature, undefined);
}
