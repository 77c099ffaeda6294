// The flow summary and the call graph, on one small file each.
import { expect } from "chai";
import ts from "typescript";
import { summariseFlow } from "../../dist/transformer/analysis/flow/index.js";
import { Walk } from "../../dist/transformer/analysis/flow/walk.js";
import { Syntax } from "../../dist/transformer/compiler/syntax.js";
import { CallGraph } from "../../dist/transformer/model/calls/call-graph.js";
import { sequenceOf, Triggers } from "../../dist/transformer/model/calls/triggers.js";
import { passage } from "../../dist/transformer/model/facts/index.js";
import { Doubt, MAY, MUST, UNKNOWN } from "../../dist/transformer/model/flow/doubts.js";

const syntax = new Syntax(ts.SyntaxKind);

/** The facts of a file in which each call of `ask()` is a request. It needs no checker. */
function fileOf(path, text) {
  const file = ts.createSourceFile(`${path}.ts`, text, ts.ScriptTarget.Latest, true);
  const walk = new Walk(syntax, file);
  const asks = walk.calls.filter((call) => call.expression.text === "ask");
  const flow = summariseFlow({
    ...{ syntax, file, walk, commonJs: false, imports: new Map(), declarations: [] },
    markOf: (node) => (asks.includes(node) ? { actions: [{ kind: "request", index: asks.indexOf(node) }] } : undefined),
    fileOf: ({ text: specifier }) => (specifier.startsWith("./") ? specifier.slice(2) : undefined),
    idOf: (node) => `${path}@${node.pos}`,
    locate: (node) => ({ file: path, start: node.pos, end: node.end, line: 1 }),
  });
  return { ...passage(path, path, []), requests: asks.map(() => ({})), flow };
}

const namesOf = (doubts) =>
  Object.keys(Doubt)
    .filter((name) => doubts & Doubt[name])
    .join() || "none";

describe("the flow summary", () => {
  for (const [body, doubts] of [
    ["ask();", "none"],
    ["if (x) throw x; ask();", "none"],
    ["try { ask(); } finally {}", "none"],
    ["for (const item of ask()) {}", "none"],
    ["return ask();", "none"],
    ["await ask();", "none"],
    ["if (x) ask();", "Conditional"],
    ["if (x) return; ask();", "Conditional"],
    ["x ?? ask();", "Conditional"],
    ["x?.y.z(ask());", "Conditional"],
    ["try { ask(); } catch {}", "Conditional"],
    ["do { if (x) break; ask(); } while (false);", "Conditional"],
    ["out: { if (x) break out; ask(); }", "Conditional"],
    ["const { y = ask() } = x;", "Conditional"],
    ["await x; ask();", "Later"],
  ]) {
    it(`gives the request of \`${body}\` the doubts: ${doubts}`, () => {
      const [{ steps }] = fileOf("a", `async function f(x) { ${body} }`).flow.functions;
      expect(namesOf(steps.find(({ kind }) => kind === "request").doubts)).to.equal(doubts);
    });
  }

  it("is plain data", () => {
    const { flow } = fileOf(
      "a",
      "import b from './b'; export class C extends b { static x = ask(); get y() { return [() => this.y]; } }",
    );
    const withoutGaps = (value) => JSON.parse(JSON.stringify(value));
    expect(withoutGaps(structuredClone(flow))).to.deep.equal(withoutGaps(flow));
    expect(flow.top.map(({ kind }) => kind)).to.include.members(["request", "define"]);
  });

  it("takes a chain of 20,000 calls", () => {
    expect(fileOf("a", `export const a = ask()${".next()".repeat(20_000)};`).flow.top).to.have.length.above(20_000);
  });
});

/** The surest level at which the top level of the first file gets to the only request. */
function levelOf(...texts) {
  const files = texts.map((text, at) => fileOf("abc"[at], text));
  const triggers = new Triggers(new CallGraph(files), files.slice(0, 1));
  const [request] = files.flatMap(({ requests }) => requests);
  return (
    Object.entries({ must: MUST, may: MAY, unknown: UNKNOWN }).find(
      ([, level]) => triggers.of(request, level).length,
    )?.[0] ?? "never"
  );
}

describe("the call graph", () => {
  for (const [level, ...texts] of [
    ["must", "const f = () => ask(); const g = f; g();"],
    ["must", "class A { x = ask(); } class B extends A {} new B();"],
    ["must", "const curry = () => () => ask(); curry()();"],
    ["must", "const o = { f() { ask(); } }; o.f.call(o);"],
    ["must", "async function f() { ask(); } await f();"],
    ["must", "import * as b from './b'; b.g();", "export * from './c';", "function f() { ask(); } export { f as g };"],
    ["may", "async function f() { ask(); } f().catch(() => {});"],
    ["may", "[1].map(() => ask());"],
    ["may", "const twice = (work) => relay(work); const relay = (work) => work(); twice(() => ask());"],
    ["may", "for (const step of [() => ask()]) step();"],
    ["may", "class A { get x() { return ask(); } } const { x } = new A();"],
    ["may", "interface I {} class A implements I { m() { ask(); } } const use = (i: I) => i.m(); use(null);"],
    ["unknown", "async function f() { await null; ask(); } void f();"],
    ["unknown", "class A { m() { ask(); } } const use = (value) => value.m(); use(null);"],
    ["never", "setTimeout(() => ask());"],
    ["never", "class Box { map(later) { this.later = later; } } new Box().map(() => ask());"],
    ["never", "class A { m() { ask(); } } class B { m() {} } new B().m();"],
    ["never", "function f() { ask(); } { const f = () => {}; f(); }"],
    ["never", "const a = b; const b = a; a(); function f() { ask(); }"],
  ]) {
    it(`${level}: ${texts.join(" | ")}`, () => expect(levelOf(...texts)).to.equal(level));
  }

  it("finds each of many callers of one helper", () => {
    const file = fileOf("a", `function helper() { ask(); }\n${"helper();".repeat(50)}`);
    expect(new Triggers(new CallGraph([file]), [file]).of(file.requests[0], MAY)).to.have.length(50);
  });

  it("gives what a statement does in order", () => {
    const file = fileOf(
      "a",
      "function set() { process.env.A = 'a'; } function main() { set(); ask(); process.env.B; } main();",
    );
    const calls = new CallGraph([file]);
    const effects = [...sequenceOf(calls, calls.statementsOf(file).at(-1), MAY)].filter(({ kind }) => kind !== "call");
    expect(effects.map(({ kind, state = [] }) => [kind, ...state].join(" "))).to.deep.equal([
      "write process env A",
      "request",
      "read process env B",
    ]);
  });
});
