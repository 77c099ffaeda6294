import { expect } from "chai";
import { createProject } from "../support/project.mjs";

const PRELUDE = `import { loadConfig } from "typewire/config";
enum Level { Low = 1, High = 5 }
const enum Only { One = "one" }
enum Computed { Length = "abc".length }
interface Base { host: string }
interface Server extends Base { port: number }
interface Box<T> { value: T }
interface Tree { children: Tree[] }
interface Growing<T> { left: Growing<T[]>; right: Growing<[T]> }
class Account { name = "" }
declare const tag: unique symbol;
type Brand = { readonly [tag]: true };
`;
const FIRST_LINE = PRELUDE.split("\n").length;

const SERVER = {
  members: [
    ["host", "string"],
    ["port", "number"],
  ],
};
const LEVEL = {
  choices: [
    [1, "Low"],
    [5, "High"],
  ],
};

/** A member as it is written, its schema, and whether it is optional. */
const SUPPORTED = [
  ["a?: boolean", "boolean", true],
  ["a: number | undefined", "number", true],
  [`a: "b" | 10 | 'a"' | 9 | false`, { choices: [[false], [9], [10], ['a"'], ["b"]] }],
  ["a: Level", LEVEL],
  ["a?: Level", LEVEL, true],
  ["a: Level.High", { choices: [[5, "High"]] }],
  ["a: Only", { choices: [["one", "One"]] }],
  ["a: string & Brand", "string"],
  ['a: ("x" | "y") & Brand', { choices: [["x"], ["y"]] }],
  ['a: "auto" | (string & {})', "string"],
  ["a: readonly number[][]", { array: { array: "number" } }],
  ["a: Record<string, Server>", { record: SERVER }],
  ["a: { [key: string]: string | undefined }", { record: "string" }],
  [
    'a: Record<"z" | "y", boolean>',
    {
      members: [
        ["y", "boolean"],
        ["z", "boolean"],
      ],
    },
  ],
  ["a: Box<Box<string>>", { members: [["value", { members: [["value", "string"]] }]] }],
  ["a: Base & { port: number }", SERVER],
  ['a: Partial<Pick<Server, "port">>', { members: [["port", "number", true]] }],
  [
    'a: { "x-y": Server; b: Server }',
    {
      members: [
        ["x-y", SERVER],
        ["b", SERVER],
      ],
    },
  ],
];

/** A type argument, and the start of each error. */
const UNSUPPORTED = [
  ["{ a: { b: Date }; c: bigint[] }", "read a.b, which is Date.\n  Use strings", "read c[], which is bigint."],
  ["{ a: ReadonlyMap<string, string> }", "read a, which is ReadonlyMap<string, string>."],
  ["{ a: Account }", "read a, which is Account."],
  ["{ a: () => void }", "read a, which is () => void."],
  ["{ a: [string, number] }", "read a, which is [string, number]."],
  ["{ a: Record<string, unknown> }", "read a.*, which is unknown."],
  ["{ a: any; b: object; c: never }", "read a, which is any.", "read b, which is object.", "read c, which is never."],
  ["{ a: `${number}px` }", "read a, which is `${number}px`."],
  ["{ a: string | null }", "read a, which is string | null.\n  Drop null"],
  ["{ a: string | number }", "read a, which is string | number.\n  A union may hold only literals"],
  ["{ a: Base | Tree }", "read a, which is Base | Tree.\n  A union"],
  ["{ a: Computed }", "read a, which is Computed.\n  Give each member of the enum a constant value."],
  ["{ a: Record<number, string> }", "read a, which is Record<number, string>.\n  Give it members"],
  ["{ a: string; [key: string]: string }", "read the type { [key: string]: string; a: string; }.\n  Keep either"],
  ["{ a: Brand }", "read a member named by a symbol or __proto__, in a."],
  ["{ __proto__: string }", "read a member named by a symbol or __proto__."],
  ["Tree", "read children[], which is Tree.\n  A setting cannot contain its own type."],
  ["Growing<string>", "read settings that are nested over 32 deep."],
  ["string[]", "read the type string[].\n  The settings must be an object type or a record."],
  ["T", "read the type T.\n  The type must be known here."],
];

describe("the schema that the compiler derives for loadConfig", () => {
  const project = (lines) =>
    createProject({ "src/main.ts": PRELUDE + lines.join("\n") }, { compilerOptions: { types: [], lib: ["es2022"] } });

  it("is emitted in format 1 for each supported type, also one that is inferred", () => {
    const calls = SUPPORTED.map(([member]) => `loadConfig<{ ${member} }>();`);
    const built = project([...calls, "const server: Server = loadConfig({ envPrefix: 'A' });"]);
    expect(built.compile()).to.deep.equal([]);

    const received = [];
    const record = () => ({ loadConfig: (...args) => received.push(args) });
    new Function("require", "exports", built.read("dist/main.js"))(record, {});
    expect(received).to.deep.equal([
      ...SUPPORTED.map(([, ...member]) => [{ typewire: 1, schema: { members: [["a", ...member]] } }]),
      [{ typewire: 1, schema: SERVER }, { envPrefix: "A" }],
    ]);
  });

  it("is an error at the call, naming the member, for any other type", () => {
    const calls = UNSUPPORTED.map(([type]) => `<T>() => loadConfig<${type}>();`);
    const problems = project([...calls, "loadConfig();", "loadConfig<{ a: Unknown }>();"]).compile();
    const end = FIRST_LINE + calls.length;
    const expected = [
      ...UNSUPPORTED.flatMap(([, ...starts], index) =>
        starts.map((start) => [FIRST_LINE + index, 91501, `loadConfig cannot ${start}`]),
      ),
      [end, 91501, "loadConfig needs one object type for the settings.\n  Write loadConfig<Settings>()."],
      [end + 1, 2304, "Cannot find name 'Unknown'."],
    ];
    const found = problems.map(({ line, code, text }, at) => [line, code, text.slice(0, expected[at]?.[2].length)]);
    expect(found).to.deep.equal(expected);
  });
});
