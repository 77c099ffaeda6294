import { stripVTControlCharacters } from "node:util";
import { expect } from "chai";
import { AWKWARD, awkwardProject } from "./awkward.mjs";
import { render } from "./notation.mjs";

const FORMATS = ["tree", "mermaid", "dot", "json", "html"];
const lines = (text) => text.trimEnd().split("\n");

const shop = `main: load; ask Signup; later Db
  | signup: Signup(Mailer, Db, lazy Audit, Rule*, Cache?)
  | db: Sql:Db(Config) singleton qualifier=main; Config value
  | parts: Audit(Signup, provider User); scope User; Age:Rule; Beta:Rule when`;
const small = "ask I; A:I(lazy B, Gone) singleton; B";

describe("renderGraph", () => {
  it("prints a tree with lifetimes, files and errors", () => {
    expect(lines(render(shop, "tree"))).to.deep.equal([
      "main.ts  src/main.ts",
      "└─ Signup  transient  src/signup.ts:1",
      "   ├─ Mailer  not provided",
      "   │  error TS91001: Nothing provides Mailer.",
      '   ├─ Db → Sql  singleton, qualifier "main"  src/db.ts:1',
      "   │  └─ Config  value  src/db.ts:2",
      "   ├─ lazy → Audit  transient  src/parts.ts:1",
      "   │  ├─ Signup  transient  src/signup.ts:1  (cycle)",
      "   │  └─ Provider → User  scoped value  src/parts.ts:2",
      "   ├─ every Rule → Age  transient  src/parts.ts:3",
      "   ├─ every Rule (maybe) → Beta  transient, conditional  src/parts.ts:4",
      "   └─ Cache  optional, not provided",
      "",
      "later  src/main.ts:3",
      '└─ Db → Sql  singleton, qualifier "main"  src/db.ts:1  (see above)',
      "",
      "src/signup.ts:1 - error TS91001: Nothing provides Mailer.",
    ]);
  });

  it("colours the tree only when asked", () => {
    const coloured = render(shop, "tree", { colour: true });
    expect(coloured).to.include("\x1b[31merror TS91001");
    expect(stripVTControlCharacters(coloured)).to.equal(render(shop, "tree"));
  });

  it("shows rivals, what is not loaded, and what each program gets", () => {
    expect(render("ask I; A:I; B:I", "tree")).to.include("├─ I (ambiguous) → A").and.include("└─ I (ambiguous) → B");
    expect(render("main: ask A | a: A", "tree")).to.include("└─ not loaded → A  transient  src/a.ts:1");
    const programs = "one: load app a; ask X | two: load app b | idle: load app | app: X(I) | a: A:I | b: B:I";
    expect(lines(render(programs, "tree")).slice(2)).to.deep.equal([
      "   ├─ I (in src/one.ts) → A  transient  src/a.ts:1",
      "   └─ I (in src/two.ts) → B  transient  src/b.ts:1",
    ]);
  });

  it("leaves out tests, and the injectables of packages that nothing gets", () => {
    const { nodes } = JSON.parse(
      render("main: import @lib; load; ask A | @lib: A(B); B; C | x.test: D; ask C", "json"),
    );
    expect(nodes.map(({ name }) => name)).to.deep.equal(["main.ts", "A", "B"]);
  });

  it("draws an empty project, a cycle that nothing enters, and a problem that has no place", () => {
    expect(render("", "tree")).to.equal("The project has no injectables and makes no requests.\n");
    expect(lines(render("load; A(A)", "tree"))[1]).to.equal("└─ A  transient  src/main.ts:2  (cycle)");
    const problems = [{ code: 91902, severity: "warning", message: "It could go stale.\n  A fix." }];
    expect(lines(render("load; A", "tree", { problems })).at(-1)).to.equal("warning TS91902: It could go stale.");
  });

  it("prints Mermaid", () => {
    expect(lines(render(small, "mermaid")).filter((line) => !line.includes("classDef"))).to.deep.equal([
      "flowchart LR",
      '  n0(["main.ts<br />src/main.ts"]):::other',
      '  n1["A<br />singleton<br />src/main.ts:2<br />TS91001: Nothing provides Gone."]:::singleton',
      '  n2["B<br />transient<br />src/main.ts:3"]:::transient',
      '  n3["Gone<br />not provided"]:::other',
      '  n0 -->|"I"| n1',
      '  n1 -.->|"lazy"| n2',
      "  n1 -.-> n3",
      "  style n1 stroke:#dc2626,stroke-width:3px",
      "  linkStyle 2 stroke:#dc2626,stroke-width:2px",
    ]);
  });

  it("prints DOT", () => {
    expect(lines(render(small, "dot")).slice(6)).to.deep.equal([
      '  n2 [label="B\\ntransient\\nsrc/main.ts:3", fillcolor="#dcfce7"];',
      '  n3 [label="Gone\\nnot provided", fillcolor="#f1f5f9"];',
      '  n0 -> n1 [label="I"];',
      '  n1 -> n2 [label="lazy", style=dashed];',
      '  n1 -> n3 [style=dashed, color="#dc2626", penwidth=2];',
      "}",
    ]);
  });

  it("prints JSON", () => {
    const { version, nodes, edges, problems } = JSON.parse(render(small, "json"));
    const place = "src/main.ts:2";
    expect(version).to.equal(1);
    expect(nodes[1]).to.deep.equal({
      id: "n1",
      kind: "injectable",
      name: "A",
      lifetime: "singleton",
      provides: ["A", "I"],
      traits: [],
      place,
      problems: [0],
    });
    expect(edges[2]).to.deep.equal({
      from: "n1",
      to: "n3",
      request: "Gone",
      timing: "now",
      outcome: "none",
      place,
      problems: [0],
    });
    expect(problems).to.have.length(1);
    expect(problems[0]).to.include({ code: 91001, severity: "error", place });
  });

  it("draws a chain 10,000 deep in short lines", () => {
    const chain = Array.from({ length: 10_000 }, (_, at) => `C${at}(C${at + 1})`).join("; ");
    const drawn = lines(render(`ask C0; ${chain}; C10000`, "tree"));
    expect(drawn.filter((line) => line.includes("└─"))).to.have.length(10_001);
    expect(Math.max(...drawn.map((line) => line.length))).to.be.below(100);
  });

  describe("with a focus", () => {
    it("takes a type, a name or a qualifier, and shows what it needs and what needs it", () => {
      for (const focus of ["Db", "Sql", "main"]) {
        expect(lines(render(shop, "tree", { focus })).slice(0, 6)).to.deep.equal([
          'Sql  singleton, qualifier "main"  src/db.ts:1',
          "└─ Config  value  src/db.ts:2",
          "",
          "Sql is needed by",
          "├─ later  src/main.ts:3  as Db",
          "└─ Signup  transient  src/signup.ts:1  as Db",
        ]);
      }
    });

    it("keeps only the errors on the way", () => {
      const { nodes, problems, focus } = JSON.parse(render("ask X; ask B; A(Y); B(C); C(Z)", "json", { focus: "B" }));
      expect(nodes.map(({ name }) => name)).to.deep.equal(["main.ts", "B", "C", "Z"]);
      expect(nodes.map((node) => node.problems.map((index) => problems[index].place))).to.deep.equal([
        [],
        [],
        ["src/main.ts:5"],
        [],
      ]);
      expect([problems.length, focus]).to.deep.equal([1, [nodes[1].id]]);
    });

    it("refuses an unknown one, with near names", () => {
      expect(() => render(shop, "dot", { focus: "Singup" })).to.throw(
        'Nothing in the graph is named "Singup". Did you mean Signup?',
      );
      expect(() => render(shop, "tree", { focus: "conf" })).to.throw("Did you mean Config?");
      expect(() => render(shop, "tree", { focus: "\x1b" })).to.throw(/^Nothing in the graph is named "\\u001b"\.$/);
    });
  });

  describe("with names that look like syntax", () => {
    const labels = (format, pattern) =>
      [...render(awkwardProject(), format).matchAll(pattern)].map(([, label]) => label);

    it("lets no control character into any format", () => {
      const project = awkwardProject(["a\x1b[31m\x9b\x07\r\nb\u202e\u2028"]);
      for (const format of FORMATS) {
        expect(render(project, format).replace(/[\n\t]/g, ""), format).not.to.match(/[\p{Cc}\u202e\u2028]/u);
      }
      expect(render(project, "tree")).to.include("a\\u001b[31m\\u009b\\u0007\\u000d\\u000ab\\u202e\\u2028  transient");
    });

    it("keeps them as they are in JSON and in the tree", () => {
      expect(
        JSON.parse(render(awkwardProject(), "json"))
          .nodes.slice(1)
          .map(({ name }) => name),
      ).to.deep.equal(AWKWARD);
      for (const text of AWKWARD) expect(render(awkwardProject(), "tree")).to.include(`→ ${text}  transient`);
    });

    it("writes them as entities in Mermaid", () => {
      const names = labels("mermaid", /^ {2}n\d+\["((?:[\w .,/()-]|#\d+;)*)<br \/>/gm);
      const decoded = names.map((name) => name.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code)));
      expect(decoded.join()).not.to.match(/\$\$|fa:fa-/);
      expect(decoded.map((name) => name.replaceAll("\u2060", ""))).to.deep.equal(AWKWARD);
    });

    it("writes them as quoted strings in DOT", () => {
      const names = labels("dot", /^ {2}n[1-9] \[label="((?:[^"\\&]|\\["\\]|&amp;)*)\\n/gm);
      expect(names.map((name) => name.replace(/\\(.)/g, "$1").replaceAll("&amp;", "&"))).to.deep.equal(AWKWARD);
    });
  });
});
