import { expect } from "chai";
import { describeLoad, frameworks, project } from "../../http/load.mjs";

describeLoad(2000);

describe("10,000 requests, a third of them aborted at random moments", () => {
  for (const framework of frameworks) {
    it(`${framework}: the process lives, each scope is disposed once, and the heap is flat`, () => {
      const { status, stdout, stderr } = project().node(["--expose-gc", "dist/aborts.js", framework, "10000"]);
      expect({ status, stderr }).to.deep.equal({ status: 0, stderr: "" });
      const { bytesPerRequest, ...seen } = JSON.parse(stdout);
      const outcomes = { aborted: 3334, served: 6666 };
      expect(seen).to.deep.equal({ outcomes, disposals: { 1: 10_000 }, built: 10_000, faults: [] });
      // A request that is kept holds several kilobytes.
      expect(bytesPerRequest).to.be.below(150);
    });
  }
});
