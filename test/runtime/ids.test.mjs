import { createRequire } from "node:module";
import path from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { packageFolder } from "../support/project.mjs";

const load = (name) => createRequire(import.meta.url)(path.join(packageFolder, "dist/runtime", name));
const { closeId } = load("ids/close.js");
const { argumentsFor, growsWithoutEnd, matchId, outerName } = load("ids/match.js");
const { parse, write } = load("ids/terms.js");
const { typeName } = load("core/errors.js");

describe("templates of type ids", () => {
  const fits = [
    ["m#Repo<#0>", "m#Repo<m#User>", ["m#User"]],
    ["#0", "typeof m#User", ["typeof m#User"]],
    ["m#Codec<Array<#0>>", "m#Codec<Array<Array<1n>>>", ["Array<1n>"]],
    ["Map<#1,#1>", "Map<string,string>", [undefined, "string"]],
    ['m#Tag<"#0",#0>', 'm#Tag<"#0","a,\\">#1">', ['"a,\\">#1"']],
    ["m#Stack<#0 = string>", "m#Stack", ["string"]],
    ["m#Stack<#0 = string>", "m#Stack<number>", ["number"]],
    ["m#Pair<#0,#1 = #0>", "m#Pair<Date>", ["Date", "Date"]],
    ["m#Two<string = string,#0 = number>", "m#Two", ["number"]],
    ["m#Two<string = string,#0 = number>", "m#Two<string,Date>", ["Date"]],
    ["m#Box<(#0|undefined)>", "m#Box<(((A|B)|null)|undefined)>", ["((A|B)|null)"]],
    ["m#Box<(#0|undefined),#0>", "m#Box<(A|undefined),(A|undefined)>", ["(A|undefined)"]],
    ["m#Box<(#0|Array<#0>)>", "m#Box<(Array<Z>|Z)>", ["Z"]],
    ["m#Box<(#0|false)>", "m#Box<boolean>", ["true"]],
    ["m#Box<(m#Err<#1>|m#Ok<#0>)>", "m#Box<(m#Err<E>|m#Ok<V>)>", ["V", "E"]],
    ["(#0&m#Named)", "(A&B&m#Named)", ["(A&B)"]],
    ["readonly [#0,#1?,...#2]", "readonly [-1.5,m#A?,...m#B]", ["-1.5", "m#A", "m#B"]],
  ];
  for (const [template, id, args] of fits) {
    it(`${template} is ${id}`, () => {
      expect(matchId(template, id)).to.deep.equal(args);
      expect(closeId(template, args)).to.equal(id);
      expect(outerName(template)).to.be.oneOf(["", outerName(id)]);
    });
  }

  it("an id of another shape does not match", () => {
    for (const [template, id] of [
      ["m#Repo<#0>", "m#Repo"],
      ["m#Repo<#0>", "n#Repo<A>"],
      ["m#Repo<#0>", "m#Repo<A,B>"],
      ["Map<#0,#0>", "Map<A,B>"],
      ["m#Pair<#0,Date = #0>", "m#Pair<A>"],
      ["m#Box<(#0|undefined)>", "m#Box<A>"],
      ["m#Box<(#0|#1)>", "m#Box<(A|B)>"],
      ["[#0]", "readonly [A]"],
      ["m#Repo<#0>", "m#Repo<A"],
      ["m#Repo<#0>", ""],
    ]) {
      expect(matchId(template, id), `${template} and ${id}`).to.equal(undefined);
    }
  });

  it("a closed union is reduced as the checker reduces it", () => {
    expect(closeId("(#0|string)", ['("a"|1)'])).to.equal("(1|string)");
    expect(closeId("(#0|null)", ["(A|undefined)"])).to.equal("((A|null)|undefined)");
    expect(closeId("(#0|A)", ["never"])).to.equal("A");
    expect(closeId("(#0|A)", ["unknown"])).to.equal("unknown");
    expect(closeId("[#0?]", ["(A|undefined)"])).to.equal("[A?]");
  });

  it("defaults fill what a request leaves open, and constraints rule arguments out", () => {
    const parameters = [
      { name: "T", bound: "entity" },
      { name: "K", default: "Array<#0>" },
    ];
    const generic = { types: ["m#Sql<#0,#1>", "m#Repo<#0>", "m#Closable"], parameters };
    const unmet = (bound, id) => bound === "entity" && id === "string";
    expect(argumentsFor(generic, "m#Repo<A>", unmet)).to.deep.equal(["A", "Array<A>"]);
    expect(argumentsFor(generic, "m#Repo<string>", unmet)).to.equal(undefined);
    expect(argumentsFor(generic, "m#Closable", unmet)).to.equal(undefined);
  });

  it("arguments that keep growing have no end, and those that shrink have", () => {
    const growing = Array.from({ length: 12 }, (_, depth) => [`${"Array<".repeat(depth)}A${">".repeat(depth)}`]);
    expect(growsWithoutEnd(growing)).to.equal(true);
    expect(growsWithoutEnd(growing.slice(0, 4))).to.equal(false);
    expect(growsWithoutEnd(growing.toReversed())).to.equal(false);
  });

  it("whatever a template is closed to, it matches", () => {
    const types = (leaves) =>
      fc.letrec((tie) => ({
        type: fc.oneof(
          { maxDepth: 3 },
          fc.constantFrom(...leaves),
          fc.tuple(tie("type"), tie("type")).map(([a, b]) => `m#Map<${a},${b}>`),
          fc.tuple(tie("type"), tie("type")).map(([a, b]) => `[${a},...${b}]`),
          tie("type").map((a) => `Array<${a}>`),
        ),
      })).type;
    const closed = types(["m#A", '"#0>"', "(m#A|m#B)", "(boolean|undefined)", "typeof m#C"]);
    const template = types(["#0", "#1", "m#A", "m#S<#0 = m#A>", "(Set<#1>|null)", "(m#Ok<#0>|m#Ok<string>)"]);
    const holds = (text, first, second) => {
      const id = closeId(text, [first, second]);
      expect(write(parse(id))).to.equal(id);
      expect(closeId(text, matchId(text, id))).to.equal(id);
    };
    fc.assert(fc.property(template, closed, closed, holds), { seed: 13, numRuns: 300 });
  });

  it("a short name drops modules, and keeps a string literal whole", () => {
    expect(typeName('a/b#Tag<"x#y \\"#z",[...a/b#C],typeof @s/p#D>')).to.equal('Tag<"x#y \\"#z",[...C],typeof D>');
  });
});
