// Seeded graphs are written as TypeScript, compiled, and put through the stories of programs/owning/stories.ts.
import path from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { createProject, readFolder } from "../support/project.mjs";

const [GRAPHS, NODES] = [Number(process.env.GRAPHS ?? 25), 8];
const seed = Number(process.env.SEED ?? 12);

const edge = fc.record({
  to: fc.nat(NODES),
  kind: fc.constantFrom("eager", "field", "lazy", "provider", "fieldProvider", "autowired"),
  borrows: fc.constantFrom(false, false, true),
});
const node = fc.record({
  lifetime: fc.constantFrom("singleton", "singleton", "scoped", "transient"),
  disposal: fc.constantFrom("dispose", "dispose", "asyncDispose", "none"),
  inChild: fc.constantFrom(false, false, true),
  edges: fc.array(edge, { minLength: 1, maxLength: 3 }),
});

/** Points each edge at an earlier node that its holder may have: no singleton keeps anything scoped. */
function connect(nodes) {
  const done = [];
  for (const { edges, ...rest } of nodes) {
    const allowed = done.filter(
      (other) => (rest.inChild || !other.inChild) && !(rest.lifetime === "singleton" && other.needsScope),
    );
    const kept = allowed.length ? edges.map((each) => ({ ...each, to: allowed[each.to % allowed.length] })) : [];
    const needsScope = rest.lifetime === "scoped" || kept.some(({ to }) => to.needsScope);
    done.push({ ...rest, name: `N${done.length}`, edges: kept, needsScope });
  }
  return done;
}

function classOf({ name, lifetime, disposal, edges }) {
  const [parameters, members, uses] = [[], [], []];
  edges.forEach(({ to, kind, borrows }, at) => {
    const type = borrows && to.disposal !== "none" ? `${to.name}Part` : to.name;
    const parameter = { eager: type, lazy: `Autowired<${type}, { lazy: true }>`, provider: `Provider<${type}>` }[kind];
    if (parameter) parameters.push(`readonly e${at}: ${parameter}`);
    if (kind === "field") members.push(`e${at} = inject<${type}>();`);
    if (kind === "fieldProvider") members.push(`e${at} = inject<Provider<${type}>>();`);
    if (kind === "autowired") members.push(`@autowired e${at}(it?: Autowired<${type}>) { return it!; }`);
    uses.push(["eager", "field", "lazy"].includes(kind) ? `this.keeps(this.e${at})` : `this.e${at}().use()`);
  });
  const method = {
    dispose: "[Symbol.dispose]() { this.close(); }",
    asyncDispose: "async [Symbol.asyncDispose]() { await null; this.close(); }",
    none: "",
  }[disposal];
  return `
    class ${name}Part extends Part {}
    class ${name} extends Node {
      readonly part: ${name}Part = new ${name}Part(this);
      ${members.join(" ")}
      constructor(${parameters.join(", ")}) { super("${lifetime}", ${disposal !== "none"}); }
      reach(): void { ${uses.join("; ")} }
      ${method}
    }`;
}

function graphOf(nodes) {
  const declare = ({ name, lifetime }) => `
    injectable(${name}, { ${lifetime === "transient" ? "" : `${lifetime}: true`} });
    injectableFactory((whole: ${name}): ${name}Part => whole.part);`;
  const asks = nodes.map(
    ({ name, inChild, needsScope }) =>
      `{ inChild: ${inChild}, needsScope: ${needsScope}, get: () => inject<${name}>() }`,
  );
  const declarations = (inChild) => nodes.filter((each) => each.inChild === inChild).map(declare);
  return `
    import { autowired, inject, injectable, injectableFactory, type Autowired, type Provider } from "typewire";
    import { Node, Part, type Graph } from "./stories.js";
    ${nodes.map(classOf).join("")}
    export const graph: Graph = {
      inRoot() { ${declarations(false).join("")} },
      inChild() { ${declarations(true).join("")} },
      asks: [${asks}],
    };`;
}

describe("random graphs of eager, lazy, Provider and autowired edges, across scopes and containers", () => {
  it("nothing is disposed twice, left open, disposed by a borrower, or used after its disposal", () => {
    const graphs = fc.sample(fc.array(node, { minLength: NODES, maxLength: NODES }), { seed, numRuns: GRAPHS });
    const main = `import { tell } from "./stories.js";
      ${graphs.map((_, at) => `import { graph as g${at} } from "./g${at}.js";`).join("\n")}
      console.log(JSON.stringify(await tell([${graphs.map((_, at) => `g${at}`)}], ${seed})));`;
    const files = {
      ...Object.fromEntries(graphs.map((nodes, at) => [`src/g${at}.ts`, graphOf(connect(nodes))])),
      "src/stories.ts": readFolder(path.join(import.meta.dirname, "programs/owning"))["stories.ts"],
      "src/main.ts": main,
    };
    const { faults, disposed } = JSON.parse(createProject(files, { type: "module", plugin: { graph: "off" } }).run());
    expect(faults.slice(0, 5)).to.deep.equal([]);
    expect(disposed).to.be.above(GRAPHS * 200);
  });
});
