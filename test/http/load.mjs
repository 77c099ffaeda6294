import path from "node:path";
import { expect } from "chai";
import { compiledOnce } from "../lifetime/cases.mjs";

export const project = compiledOnce(path.join(import.meta.dirname, "programs"), { type: "module" });

export const frameworks = ["express-4", "express", "fastify", "hono", "http"];

/** Sends `requests` requests of ten kinds, 100 at a time, to each real framework on loopback. */
export function describeLoad(requests) {
  describe(`${requests} requests, 100 at a time, some failing and some aborted`, () => {
    for (const framework of frameworks) {
      it(`${framework}: none sees another's state, and each scope is disposed once`, () => {
        const { status, stdout, stderr } = project().node(["dist/load.js", framework, String(requests)]);
        expect({ status, stderr }).to.deep.equal({ status: 0, stderr: "" });
        const tenth = requests / 10;
        expect(JSON.parse(stdout)).to.deep.equal({
          outcomes: { served: 4 * tenth, failed: 2 * tenth, cut: tenth, aborted: 3 * tenth },
          faults: [],
          built: requests,
          disposals: { 1: requests },
          refusedAfterAbort: tenth,
          mostAtOnce: 100,
        });
      });
    }
  });
}
