// Graphs on which a recursive check overflows the stack, and a quadratic one runs for minutes or out of memory.
import { expect } from "chai";
import { checkGraph, errors, facts } from "./notation.mjs";

const SIZE = 10_000;
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const link = (at, last) => `C${at}(${at < SIZE - 1 ? `C${at + 1}` : last})`;
const chain = (last) => times(SIZE, (at) => link(at, last)).join("; ");

describe("the graph check at scale", () => {
  it("carries each rule along a chain 10,000 deep", () => {
    const graph = `ask C0; Kept(C0) singleton; ${chain("Gone, C0, Scoped, Slow")}; Scoped scoped; Slow async`;
    const last = `main:${SIZE + 2}`;
    expect(errors(graph)).to.deep.equal([
      "async main:1",
      "noScope main:1",
      "captive main:2",
      `missing ${last}`,
      `cycle ${last}`,
    ]);
  });

  it("reports an error in each of 10,000 links", () => {
    expect(errors(`ask C0; ${times(SIZE, (at) => `C${at}(C${at + 1}, Gone)`).join("; ")}; C${SIZE}`)).to.have.length(
      SIZE,
    );
  });

  it("accepts 5,000 requests for a list of 5,000, and for each member by its qualifier", () => {
    expect(
      errors(times(SIZE / 2, (at) => `P${at}:I qualifier=q${at}; A${at}(I*, qualifier=q${at} I)`).join("; ")),
    ).to.deep.equal([]);
  });

  it("accepts 2,000 requests for a list of any argument, with a generic wrapper around each of its 2,000 members", () => {
    const members = times(2000, (at) => `H${at}:app/x#H<app/x#E${at}>; A${at}(app/x#H<any>*)`);
    const project = facts(`load; W:app/x#H<#0>(Gone); ${members.join("; ")}`);
    const [wrapper, ...others] = project.files[0].injectables;
    Object.assign(wrapper, { generic: { parameters: [{ name: "T" }] }, wraps: "app/x#H<#0>" });
    for (const { needs } of others) for (const { shape } of needs) shape.wildcard = wrapper.wraps;
    expect(checkGraph(project).map(({ message }) => message.split("\n")[0])).to.deep.equal(["Nothing provides Gone."]);
  });

  it("keeps apart 2,000 programs that share 10,000 files and each bring an injectable", () => {
    const files = times(SIZE, (at) => `f${at}: import f${at + 1}; ${link(at, "Command")}`);
    const entry = (at) => `run${at}: import f${at}; ask C${at}; ${at === 7 ? "" : `Command${at}:Command`}`;
    expect(errors([...files, ...times(2000, entry)].join(" | "))).to.deep.equal([`notLoaded f${SIZE - 1}:2`]);
  });
});
