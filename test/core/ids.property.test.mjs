import { expect } from "chai";
import fc from "fast-check";
import { createProject } from "../support/project.mjs";

// Every declaration has the same shape, and names repeat across files and namespaces.
const MODULES = ["a", "b", "sub/a"];
const NAMES = ["User", "Order", "Inner.User", "Plain", "Built", "Brand", "Klass"];
const declarations = `
export interface User { id: number }
export interface Order { id: number }
export namespace Inner { export interface User { id: number } }
export type Plain = { id: number };
const build = () => ({ id: 1 });
export type Built = ReturnType<typeof build>;
export type Brand = string & { brand: 1 };
export class Klass { id = 1 }
export interface Repo<T, Key = string> { get(key: Key): T }`;

const leaf = fc.record({ module: fc.constantFrom(...MODULES), name: fc.constantFrom(...NAMES) });
const { type } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 2 },
    leaf,
    fc.record({ array: tie("type") }),
    fc.record({ module: fc.constantFrom(...MODULES), repo: tie("argument"), key: fc.constantFrom("string", "number") }),
  ),
  argument: fc.oneof(
    tie("type"),
    fc.record({ union: fc.uniqueArray(leaf, { minLength: 2, maxLength: 3, selector: JSON.stringify }) }),
  ),
}));

/** Equal exactly for descriptions of one type. */
function canonical(item) {
  if (item.array) return `${canonical(item.array)}[]`;
  if (item.union) return `(${item.union.map(canonical).sort()})`;
  return item.repo ? `${item.module}:Repo<${canonical(item.repo)},${item.key}>` : `${item.module}:${item.name}`;
}

/** One of the ways to write a type. `next` gives random numbers, and `lines` collects the statements that it needs. */
function spell(item, next, lines) {
  const choose = (...ways) => ways[next() % ways.length]();
  const declare = (statement) => {
    const name = `T${lines.length}`;
    lines.push(statement(name));
    return name;
  };
  const reference = (module, path) => {
    const [head, ...rest] = path.split(".");
    const from = choose(
      () => `./${module}.js`,
      () => `@/${module}.js`,
      () => `./barrels/${module}.js`,
    );
    return choose(
      () => `import("${from}").${path}`,
      () => `${declare((name) => `import type * as ${name} from "${from}";`)}.${path}`,
      () => [declare((name) => `import { type ${head} as ${name} } from "${from}";`), ...rest].join("."),
    );
  };
  if (item.union) {
    const members = item.union.map((member) => spell(member, next, lines));
    return (next() % 2 ? members : members.reverse()).join(" | ");
  }
  let text;
  if (item.array) {
    const element = spell(item.array, next, lines);
    text = choose(
      () => `${element}[]`,
      () => `Array<${element}>`,
    );
  } else if (item.repo) {
    const key = item.key === "string" && next() % 2 ? "" : `, ${item.key}`;
    text = `${reference(item.module, "Repo")}<${spell(item.repo, next, lines)}${key}>`;
  } else {
    text = reference(item.module, item.name);
  }
  return choose(
    () => text,
    () => declare((name) => `type ${name} = ${text};`),
  );
}

describe("type ids", () => {
  it("are the same for two spellings exactly when they name one type", () => {
    const program = fc.tuple(fc.array(type, { minLength: 120, maxLength: 120 }), fc.infiniteStream(fc.nat(59)));
    const property = fc.property(program, ([types, stream]) => {
      const lines = [];
      const asked = types.flatMap((item) => [item, item, item]);
      const keys = asked.map((item) => `typeKey<${spell(item, () => stream.next().value, lines)}>().id`);
      const files = {
        "src/main.ts": `import { typeKey } from "typewire";\n${lines.join("\n")}\nconsole.log([${keys.join(",\n")}].join("\\n"));`,
      };
      for (const module of MODULES) {
        files[`src/${module}.ts`] = declarations;
        files[`src/barrels/${module}.ts`] = `export * from "@/${module}.js";`;
      }
      const compilerOptions = { paths: { "@/*": ["./src/*"] } };
      const ids = createProject(files, { compilerOptions }).run().trim().split("\n");
      const idOf = new Map();
      const typeOf = new Map();
      asked.map(canonical).forEach((name, at) => {
        expect(ids[at], `the ids of ${name}`).to.equal(idOf.get(name) ?? ids[at]);
        expect(name, `the types with the id ${ids[at]}`).to.equal(typeOf.get(ids[at]) ?? name);
        idOf.set(name, ids[at]);
        typeOf.set(ids[at], name);
      });
      expect(typeOf.size).to.be.above(30);
    });
    fc.assert(property, { seed: 7, numRuns: 3, endOnFailure: true });
  });
});
