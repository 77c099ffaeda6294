// The rule for import cycles, on graphs made by hand and on all that a seed gives.
import { expect } from "chai";
import { AddedImports } from "../../dist/transformer/graph/order/added-imports.js";
import { consistent, Cycle } from "../../dist/transformer/graph/order/cycles.js";
import { ranksFrom } from "../../dist/transformer/graph/order/evaluation.js";
import { ModuleGraph } from "../../dist/transformer/graph/programs/module-graph.js";
import { passage } from "../../dist/transformer/model/facts/index.js";
import { MAY, MUST } from "../../dist/transformer/model/flow/doubts.js";
import { randomOf } from "../support/random.mjs";

/** `imports` maps each module to those that it imports. `"a b"` is a need of the body of a for all of b. */
function cycleOf(imports, pairs, commonJs = false) {
  const files = Object.entries(imports).map(([name, others]) => {
    const top = [...[...others].map((file) => ({ kind: "import", file, specifier: file })), { kind: "call" }];
    return { ...passage(name, name, []), flow: { top, commonJs } };
  });
  const modules = new ModuleGraph({ files, libraries: [] });
  const needs = pairs.map((pair) => {
    const [requester, file] = modules.named(pair.split(" ").slice(0, 2));
    const doubts = pair.endsWith("?") ? MAY : MUST;
    return {
      pair,
      requester,
      index: requester.flow.top.length - 1,
      file,
      step: Infinity,
      doubts,
      reason: { kind: "declared" },
    };
  });
  const added = new AddedImports(modules);
  const cycle = new Cycle(new Set(files), needs, added);
  const orderFrom = (start) => [...ranksFrom([start], added.movesOf).keys()].map(({ file }) => file).join("");
  return { files, needs, cycle, orderFrom };
}

describe("the order within an import cycle", () => {
  it("starts with the module that needs the one which is imported", () => {
    const { files, needs, cycle, orderFrom } = cycleOf({ a: "b", b: "a" }, ["b a"]);
    expect(cycle.violationsFrom(files[0])).to.deep.equal(needs);
    expect(orderFrom(cycle.repair(files[0], false, needs))).to.equal("ab");
  });

  it("starts a second module on the way, where no single entrance will do", () => {
    const { files, needs, cycle, orderFrom } = cycleOf({ a: "b", b: "c", c: "d", d: "a" }, ["b a", "d c"]);
    for (const file of files) expect(cycle.violationsFrom(file)).not.to.deep.equal([]);
    expect(orderFrom(cycle.repair(files[0], false, needs))).to.equal("acdb");
  });

  it("keeps the surer of two needs that contradict each other", () => {
    const { needs } = cycleOf({ a: "b", b: "c", c: "a" }, ["a b ?", "b a", "c a ?"]);
    expect([...consistent(needs)].map(({ pair }) => pair).sort()).to.deep.equal(["b a", "c a ?"]);
  });

  it("meets any needs that do not contradict each other", () => {
    for (let seed = 0; seed < 2000; seed++) {
      const { chance, below } = randomOf(seed);
      const names = [..."abcdefgh"].slice(0, 2 + below(7));
      const imports = names.map((name, at) => [
        name,
        [...names.filter(() => chance(0.2)), names[(at + 1) % names.length]],
      ]);
      const ranked = names
        .map((name) => [below(100), name])
        .sort(([a], [b]) => a - b)
        .map(([, name]) => name);
      const pairs = ranked.flatMap((later, at) =>
        ranked.slice(0, at).flatMap((earlier) => (chance(0.3) ? `${later} ${earlier}` : [])),
      );
      const { files, needs, cycle } = cycleOf(Object.fromEntries(imports), pairs, chance(0.5));
      const start = cycle.repair(files[below(files.length)], false, needs);
      expect(
        cycle.violationsFrom(start).map(({ pair }) => pair),
        `seed ${seed}`,
      ).to.deep.equal([]);
    }
  });
});
