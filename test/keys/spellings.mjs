// Programs that spell a few types in many ways, on the side that provides and on the side that asks. Each states which
// classes a request must get in a form that compiles only if the checker agrees, and prints those that it did get.
import { expect } from "chai";
import fc from "fast-check";

const PRELUDE = `import { injectMultiple, injectable } from "typewire";
interface User { id: number; user: 1 }
class Order { id = ""; order = 1 }
type Note = { note: 1 };
const connect = () => ({ connected: 1 });
type Connection = ReturnType<typeof connect>;
enum Color { Red = "red", Blue = "blue" }
interface Box<T, Key = T[]> { box: [T, Key] }
type Rule<T> = { rule: T };
type Unbox<T> = T extends Box<infer Inner, any> ? Inner : never;
interface Slot<T> { name: string; use?: (value: T) => T }
type Port<T> = { name: string; send?: (value: T) => T };`;

const LEAVES = ["User", "Order", "Note", "Connection", "Color", "number", '"a"', '"b"'];
const leaf = fc.constantFrom(...LEAVES).map((name) => ({ name }));
const { type } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 2 },
    leaf,
    fc.record({ wrapper: fc.constantFrom("Array", "Box", "Rule"), inner: tie("type") }),
    fc.record({ union: fc.shuffledSubarray([...LEAVES, "null"], { minLength: 2, maxLength: 3 }) }),
    fc.record({ tuple: fc.tuple(leaf, leaf) }),
  ),
}));

/** Equal exactly for descriptions of one type. */
function describeType({ name, wrapper, inner, union, tuple }) {
  if (wrapper) return `${wrapper}<${describeType(inner)}>`;
  return name ?? (union ? [...union].sort().join("|") : `[${tuple.map(describeType)}]`);
}

class Writer {
  lines = [PRELUDE];

  constructor(next) {
    this.choose = (...ways) => ways[next() % ways.length]();
  }

  declare(statement) {
    const name = `T${this.lines.length}`;
    this.lines.push(statement(name));
    return name;
  }

  alias(text) {
    return this.declare((name) => `type ${name} = ${text};`);
  }

  applied(generic, argument) {
    return this.choose(
      () => `${generic}<${argument}>`,
      () => this.alias(`${generic}<${argument}>`),
      () => this.alias(this.alias(`${generic}<${argument}>`)),
      () => `${this.declare((name) => `type ${name}<T> = ${generic}<T>;`)}<${argument}>`,
      () => this.declare((name) => `type ${name}<T = ${argument}> = ${generic}<T>;`),
    );
  }

  plain({ name, wrapper, inner, union, tuple }) {
    if (name === "Color")
      return this.choose(
        () => name,
        () => "Color.Blue | Color.Red",
        () => "(typeof Color)[keyof typeof Color]",
      );
    if (name) return name;
    if (tuple) return `[${tuple.map((item) => this.spell(item))}]`;
    if (union)
      return this.choose(
        () => union,
        () => [...union].reverse(),
      ).join(" | ");
    const argument = this.spell(inner);
    const long = { Array: `(${argument})[]`, Box: `Box<${argument}, Array<${argument}>>`, Rule: `Rule<${argument}>` };
    return this.choose(
      () => long[wrapper],
      () => this.applied(wrapper, argument),
    );
  }

  spell(item) {
    const text = this.plain(item);
    return this.choose(
      () => text,
      () => this.alias(text),
      () => `${this.declare((name) => `interface ${name} { it: ${text} }`)}["it"]`,
      () => `Unbox<Box<${text}>>`,
    );
  }

  /** A type in terms of a parameter `T`, and the argument for which it is `text`. */
  computed(text) {
    const table = () => this.declare((name) => `interface ${name} { it: ${text}; other: Date }`);
    const tagged = () =>
      `${this.declare((name) => `interface ${name} { tag: "it"; value: ${text} }`)} | { tag: "other" }`;
    return this.choose(
      () => ["T", "T", text],
      () => ["T extends { it: unknown }", 'T["it"]', table()],
      () => ['T extends "it" | "other"', `${table()}[T]`, '"it"'],
      () => ["T", "Unbox<T>", `Box<${text}>`],
      () => ["T", `T extends true ? ${text} : Date`, "true"],
      () => ["T extends () => unknown", "ReturnType<T>", `() => ${text}`],
      () => ["T extends unknown[]", "T[number]", `Array<${text}>`],
      () => ["T", "Awaited<T>", `Promise<${text}>`],
      () => ['T extends "it"', `Extract<${tagged()}, { tag: T }> extends { value: infer V } ? V : never`, '"it"'],
      () => ['T extends { it: unknown }, U = T["it"]', "U", table()],
    );
  }

  /** A class that is a `Slot` or a `Port` of a type. */
  provider(name, contract, item) {
    const text = this.spell(item);
    const member = (of) => `declare ${contract === "Slot" ? "use" : "send"}: (value: ${of}) => ${of};`;
    const [parameters, inner, argument] = this.computed(text);
    const base = () =>
      this.declare(
        (it) => `class ${it}<${parameters}> implements ${contract}<${inner}> { name = ""; ${member(`(${inner})`)} }`,
      );
    const between = (keyword) => {
      const target =
        keyword === "class"
          ? base()
          : this.declare((it) => `interface ${it}<${parameters}> extends ${contract}<${inner}> {}`);
      return this.declare(
        (it) => `${keyword} ${it}<Unused, ${parameters.replace(/, U.*/, "")}> extends ${target}<T> {}`,
      );
    };
    const heritage = this.choose(
      () => `implements ${this.applied(contract, text)}`,
      () => `extends ${base()}<${argument}>`,
      () => `extends ${between("class")}<0, ${argument}>`,
      () =>
        contract === "Slot" ? `implements ${between("interface")}<0, ${argument}>` : `extends ${base()}<${argument}>`,
    );
    const own = heritage.startsWith("implements") ? member(`(${text})`) : "";
    this.lines.push(`@injectable class ${name} ${heritage} { name = "${name}"; ${own} }`);
  }
}

function programOf(types, next) {
  const writer = new Writer(next);
  const slots = types.flatMap((item) =>
    ["Slot", "Port"].map((contract) => ({ contract, item, key: contract + describeType(item) })),
  );
  const providers = [...slots, ...slots].map((slot, at) => ({ ...slot, name: `P${at}` }));
  for (const { name, contract, item } of providers) writer.provider(name, contract, item);
  writer.lines.push(
    `interface All { ${providers.map(({ name }) => `${name}: ${name}`).join("; ")} }`,
    "type Exactly<T> = Required<T>;",
    "type Verdict<T> = { [Name in keyof All]: All[Name] extends Exactly<T> ? Name : never }[keyof All];",
  );
  const expected = [...slots, ...slots].map(({ contract, item, key }, at) => {
    const asked = writer.applied(contract, writer.spell(item));
    const names = providers.filter((provider) => provider.key === key).map(({ name }) => name);
    writer.lines.push(
      `export const verdict${at}: Record<Verdict<${asked}>, 1> = { ${names.map((name) => `${name}: 1`)} };`,
      `console.log(${JSON.stringify(key)}, injectMultiple<${asked}>({ optional: true }).map((it) => it.name).join());`,
    );
    return `${key} ${names}`;
  });
  return { text: writer.lines.join("\n"), expected };
}

/** `run` builds a main.ts, and gives what it prints. */
export function holdToTheChecker(run, { seed, numRuns, size }) {
  const program = fc.tuple(
    fc.array(type, { minLength: size, maxLength: size }),
    fc.infiniteStream(fc.noBias(fc.nat(59))),
  );
  const property = fc.property(program, ([types, stream]) => {
    const { text, expected } = programOf(types, () => stream.next().value);
    expect(run(text).trim().split("\n")).to.deep.equal(expected);
  });
  fc.assert(property, { seed, numRuns, endOnFailure: true });
}
