// A copy of the second release joins the point `finish` as "finishing", and judges every factory by its text. Only one
// handler may finish an instance. Loading this file keeps that copy's handler out of the point, whichever copy comes
// first, and asks it only about the factories that were declared without `borrows`.
import type { Entry, FactoryResult, Joined, Points } from "../core/format-1";
import { beforeJoining, extend, joinedAt } from "../core/join";

/** Lets the handler finish a stand-in that has no `init` and no owner, and reads its verdict from there. */
function judgedBy({ handler }: Joined): Points["borrowed"] {
  const standIns = new WeakMap<Entry, Entry>();
  return (entry: Entry, { value, args, context }: FactoryResult) => {
    const standIn = standIns.get(entry) ?? { ...entry, options: { dispose: false as const } };
    standIns.set(entry, standIn);
    standIn.lends = false;
    (handler as Points["finish"])(standIn, value, context, args);
    return standIn.lends;
  };
}

beforeJoining("factories", () => {
  const features = joinedAt("finish");
  const adopt = (joined: Joined): void => extend("borrowed", "factory text", judgedBy(joined));
  if (features.finishing) adopt(features.finishing);
  // The copy joins if it finds no handler. Since the property is not enumerable, its handler is never called in turn.
  Object.defineProperty(features, "finishing", { enumerable: false, get: () => undefined, set: adopt });
});
