// How a feature adds its handlers to the core's extension points.
import { notSync, outOfScope } from "./errors";
import { points } from "./extension-points";
import type { GlobalState, Joined, Points } from "./format-1";
import { globalState } from "./global-state";

type Handler = (first: unknown, second: unknown, soFar: unknown) => unknown;

/** The features of every point. Whichever copy of the runtime makes this record also supplies the features' errors. */
export function allJoined(): NonNullable<GlobalState["joined"]> {
  return globalState.joined ?? Object.assign(globalState, { joined: {}, outOfScope, notSync }).joined;
}

/** The features that have joined a point, by name. */
export function joinedAt(point: keyof Points): Record<string, Joined> {
  return (allJoined()[point] ??= {});
}

/** Sets a feature's handler at a point, or with none removes it. */
export function setHandler(point: keyof Points, feature: string, joined: Joined | undefined): void {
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

/** Whether a feature has joined a point, in any copy of the runtime. */
export function hasJoined(point: keyof Points, feature: string): boolean {
  return feature in joinedAt(point);
}

const preparations: Partial<Record<string, () => void>> = {};

/** Has `prepare` called just before this copy of the runtime adds a handler for `feature`. */
export function beforeJoining(feature: string, prepare: () => void): void {
  preparations[feature] = prepare;
}

/** Joins a point, unless this feature has done so already. Handlers run by `rank`, lowest first. */
export function extend<Point extends keyof Points>(
  point: Point,
  feature: string,
  handler: Points[Point],
  rank = 0,
): void {
  const present = joinedAt(point)[feature];
  if (present && !present.released) return;
  preparations[feature]?.();
  setHandler(point, feature, { handler, rank });
}

/** Leaves a point. */
export function withdraw(point: keyof Points, feature: string): void {
  if (hasJoined(point, feature)) setHandler(point, feature, undefined);
}
