import { expect } from "chai";
import { faults, load } from "./loaders.mjs";

const EXPECTED = { name: "Café", debug: true, shop: { maxItems: 12 } };
const CLEAN = {
  "a.yml": "debug: true\nname: Café\nshop:\n  maxItems: 12\n",
  "a.json": '{ "debug": true,\n"name": "Café",\n"shop": { "maxItems": 12 } }\n',
  ".env": "APP_DEBUG=true\nAPP_NAME=Café\nAPP_SHOP_MAX_ITEMS=12\n",
};

const SAVED = {
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "as UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "as big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "as UTF-16 with no mark": (text) => Buffer.from(text, "utf16le"),
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with trailing spaces and blank lines": (text) => text.replaceAll("\n", "  \n \n"),
  "with comments": (text, name) => text.replaceAll("\n", name === "a.json" ? ' /* a */ // "b\n' : " # a\n# b\n"),
};

describe("loadConfig: files as people save them", () => {
  for (const [how, save] of Object.entries(SAVED)) {
    it(`reads each format ${how}`, () => {
      for (const [name, text] of Object.entries(CLEAN)) {
        expect(load("shop", { [name]: save(text, name) }), name).to.deep.equal(EXPECTED);
      }
    });
  }

  it("takes an empty file, or one of comments, to set nothing", () => {
    const files = { "a.yml": "", "b.yml": "---\n# b\n", "a.json": "\ufeff", "b.json": "// b\n", ".env": "\n" };
    expect(load("shop", files, { defaults: EXPECTED })).to.deep.equal(EXPECTED);
  });

  it("allows a trailing comma in JSON, and keeps // inside a string", () => {
    expect(load("lists", { "a.json": '{ "words": ["a://b",], }' })).to.deep.equal({ words: ["a://b"] });
  });

  it("names a legacy code page, with the line", () => {
    for (const [name, text] of Object.entries(CLEAN)) {
      expect(faults("shop", { [name]: Buffer.from(text, "latin1") })).to.deep.equal([
        `${name}:2: The text is not UTF-8: it may be in a legacy code page such as Windows-1252. Save the file as UTF-8.`,
      ]);
    }
  });

  it("names the cause and line of what it cannot read", () => {
    const cases = [
      ["a.yml", "name: a\nshop:\n\tmaxItems: 1", "a.yml:3: This is not valid YAML. Indent with spaces, not tabs."],
      ["a.yml", "```yaml\nname: a\n```", "a.yml:1: This is a Markdown code fence. Remove it."],
      ["a.yml", "debug: on\nname:\u00a0a", "a.yml:2: The line has a no-break space (U+00A0)."],
      ["a.yml", "name: a\n---\nname: b", "a.yml:3: A second document starts."],
      ["a.yml", "name: a\nname: b", "a.yml:2: name is set twice."],
      ["a.yml", "name: !env NAME", "a.yml:1: name starts with !, and YAML tags are not supported."],
      ["a.yml", "- a", "a.yml:1: The top level must be a section of keys and values."],
      ["a.json", '{\n"name": "C:\\apps" }', "a.json:2: name is not valid JSON. Write each backslash twice"],
      ["a.json", '{ "name": "a"\n', "a.json:1: This is not valid JSON."],
      [".env", "\nAPP_NAME a", ".env:2: The line is not of the form NAME=value."],
      [".env", "APP_NAME=a#b", ".env:1 (APP_NAME): name has a # that may start a comment."],
      [".env", 'APP_NAME="a\nAPP_DEBUG=1', ".env:1 (APP_NAME): name opens a quote that does not close"],
    ];
    for (const [name, text, start] of cases) {
      const found = faults("shop", { [name]: text }, { defaults: EXPECTED });
      expect(found.map((line) => line.slice(0, start.length))).to.deep.equal([start]);
    }
  });

  it("refuses a file past the limit of size, nesting or aliases", () => {
    const padded = (bytes) => "count: 1\n#".padEnd(bytes, "x");
    expect(load("scalars", { "a.yml": padded(2 ** 20) })).to.deep.equal({ count: 1 });
    const doubling = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
    const files = {
      "big.yml": padded(2 ** 20 + 1),
      "deep.json": "[".repeat(500_000),
      "deep.yml": "- ".repeat(500_000),
      "aliases.yml": ["a0: &a0 x", ...doubling].join("\n"),
    };
    expect(faults("scalars", files)).to.deep.equal([
      "big.yml: The file is larger than 1 MiB, which is the limit.",
      "deep.json:1: Values are nested more than 64 deep, which is the limit.",
      "deep.yml:1: Values are nested more than 64 deep, which is the limit.",
      "aliases.yml:16: Aliases stand for more than 100,000 values, which is the limit.",
    ]);
  });
});
