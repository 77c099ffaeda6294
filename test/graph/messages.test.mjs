import { expect } from "chai";
import { checkGraph, facts, injectablesAt, messages, pathOf, positionOf } from "./notation.mjs";

/** The lines of the only error of a graph. */
function message(graph) {
  const all = messages(graph);
  expect(all, graph).to.have.length(1);
  return all[0];
}

const chain = (length, last) => Array.from({ length }, (_, at) => `C${at}(${at < length - 1 ? `C${at + 1}` : last})`);

describe("graph messages", () => {
  it("name each kind of near miss", () => {
    const nearMisses = (graph) => message(graph).slice(2, -1);
    expect(nearMisses("ask Db; A:Db namespace=n")).to.deep.equal(['A (src/main.ts:2) is in namespace "n".']);
    expect(nearMisses("ask namespace=n Db; A:Db")).to.deep.equal(["A (src/main.ts:2) is in the default namespace."]);
    expect(nearMisses("main: load namespace=n; ask A | a: A")).to.deep.equal(['A (src/a.ts:1) is in namespace "n".']);
    expect(nearMisses("ask group=a Db; A:Db group=b; B:Db")).to.deep.equal([
      'A (src/main.ts:2) is in group "b".',
      "B (src/main.ts:3) is in no group.",
    ]);
    expect(nearMisses("ask exclude=b Db; A:Db group=b")).to.deep.equal([
      'A (src/main.ts:2) is in the excluded group "b".',
    ]);
    expect(nearMisses("ask qualifier=replcia _; A qualifier=replica; B qualifier=main")).to.deep.equal([
      'A (src/main.ts:2) has qualifier "replica".',
      'Did you mean "replica"?',
    ]);
    expect(nearMisses("ask qualifier=eu Db; A qualifier=eu")).to.deep.equal([
      "A (src/main.ts:2) has that qualifier, but its type is A.",
    ]);
    expect(nearMisses("ask Db; A:other#Db")).to.deep.equal([
      "A (src/main.ts:2) provides another Db: other#Db, not app/types#Db.",
    ]);
  });

  it("keep both ends of a long chain", () => {
    const above = message(["ask C0", ...chain(20, "X")].join("; "));
    expect(above.slice(1, 3)).to.deep.equal(["C19 needs X (src/main.ts:21)", "C18 needs C19 (src/main.ts:20)"]);
    expect(above.slice(8, -1)).to.deep.equal(["... 13 more", "main.ts needs C0 (src/main.ts:1)"]);
    const below = message(["A(C0) singleton", ...chain(20, "S"), "S scoped"].join("; "));
    expect(below.slice(8, -1)).to.deep.equal(["... 13 more", "C19 needs S (src/main.ts:21)"]);
  });

  it("name the program at fault, and take the chain from that program", () => {
    const graph = "one: load app sql; ask A | two: load; ask B | app: A(I); B(A) | sql: Sql:I | fake: Fake:I";
    expect(message(graph)).to.deep.equal([
      "Several injectables provide I.",
      "A needs I (src/app.ts:1)",
      "B needs A (src/app.ts:2)",
      "two.ts needs B (src/two.ts:2)",
      "Candidate: Fake (src/fake.ts:1)",
      "Candidate: Sql (src/sql.ts:1)",
      "This is so in the program that starts at src/two.ts.",
      "Mark one `primary: true`, ask with a qualifier, or ask for the list.",
    ]);
  });

  it("trace a fault in a package from the project's request", () => {
    expect(message("main: import @lib; load; ask A | @lib: A(I)").slice(0, 3)).to.deep.equal([
      "Nothing provides I.",
      "A needs I (node_modules/lib.d.ts:1)",
      "main.ts needs A (src/main.ts:3)",
    ]);
  });

  it("print control characters as escapes", () => {
    const project = facts("ask qualifier=q I");
    project.files[0].requests[0].shape.options.qualifier = "\x1b[2J\n\x9b\u202e";
    const [headline] = checkGraph(project)[0].message.split("\n");
    expect(headline).to.equal('Nothing provides I with qualifier "\\u001b[2J\\n\\u009b\\u202e".');
  });
});

describe("injectablesAt", () => {
  const at = (graph, line, file = "main") =>
    injectablesAt(facts(graph), pathOf(file), positionOf(line)).map(({ name }) => name);

  it("gives what a request or a parameter gets", () => {
    const graph = "ask I; ask I*; A(lazy I); ask provider I[]; B:I primary; C:I; D:I fallback";
    expect([1, 2, 3, 4].map((line) => at(graph, line))).to.deep.equal([["B"], ["B", "C"], ["B"], ["B", "C"]]);
  });

  it("gives every rival, every conditional match, and what is not loaded", () => {
    expect(at("ask I; A:I; B:I", 1)).to.deep.equal(["A", "B"]);
    expect(at("ask I; A:I when; B:I when", 1)).to.deep.equal(["A", "B"]);
    expect(at("main: ask A | a: A", 1)).to.deep.equal(["A"]);
  });

  it("follows the programs that hold the file", () => {
    const graph = "one: load app a; ask I | two: load app b | app: X(I) | a: A:I | b: B:I | x.test: ask X";
    expect(at(graph, 2, "one")).to.deep.equal(["A"]);
    expect(at(graph, 1, "app")).to.have.members(["A", "B"]);
    expect(at(graph, 1, "x.test")).to.deep.equal(["X"]);
  });

  it("gives nothing away from a request, for a run-time key, or in an unknown file", () => {
    const graph = "ask J; ask dynamic _; A";
    expect([at(graph, 1), at(graph, 2), at(graph, 9), at(graph, 1, "other")]).to.deep.equal([[], [], [], []]);
  });
});
