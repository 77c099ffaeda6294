// A copy of the first release orders disposal by an entry's `uses` alone, and does not read its `wants`. Loading this
// file has what a Provider may get recorded as a use too.
import { beforeJoining, extend } from "../core/join";
import { answers, noteUse } from "../disposal/uses";

beforeJoining("uses", () => {
  extend("defer", "first release", (holder, query) => {
    for (const entry of answers(holder.container, query)) noteUse(holder, entry);
  });
});
