import { expect } from "chai";
import fc from "fast-check";
import { stringify } from "yaml";
import { faults, load } from "./loaders.mjs";

/** The same spelling of a value in each kind of source. */
function sources(key, spelling) {
  const name = `APP_${key.toUpperCase()}`;
  return [
    [{ "a.yml": `${key}: ${spelling}` }],
    [{ "a.json": JSON.stringify({ [key]: spelling }) }],
    [{ ".env": `${name}=${spelling}` }],
    [{}, { env: { [name]: spelling } }],
  ];
}

function reads(key, spelling, value) {
  for (const source of sources(key, spelling)) {
    expect(load("scalars", ...source), JSON.stringify(source)).to.deep.equal({ [key]: value });
  }
}

function refuses(key, spelling, reason) {
  const variable = `APP_${key.toUpperCase()}`;
  const places = ["a.yml:1", "a.json:1", `.env:1 (${variable})`, variable];
  sources(key, spelling).forEach((source, index) => {
    expect(faults("scalars", ...source)).to.deep.equal([`${places[index]}: ${key} ${reason}`]);
  });
}

describe("loadConfig: the declared type decides the reading", () => {
  it("keeps a string as it was written", () => {
    for (const text of ["01234", "1.10", "1e3", "no", "true", "0x1F", "2024-02-01", "12:30"]) reads("text", text, text);
    expect(load("scalars", { "a.json": '{ "text": 1.10 }' })).to.deep.equal({ text: "1.10" });
  });

  it("reads booleans as people spell them", () => {
    for (const word of ["true", "Yes", "on", "1", "Y"]) reads("flag", word, true);
    for (const word of ["FALSE", "no", "Off", "0"]) reads("flag", word, false);
    refuses("flag", "2", 'must be true or false, not "2". Yes, no, on, off, 1 and 0 also work.');
  });

  it("reads numbers", () => {
    const numbers = { 12: 12, "-0.5": -0.5, "+3": 3, "1e3": 1000, ".5": 0.5, "0x1F": 31, "0o17": 15, "08": 8 };
    for (const [spelling, value] of Object.entries(numbers)) reads("count", spelling, value);
  });

  it("refuses a number that could be misread, and names the cause", () => {
    const hints = {
      "1,5": " A comma may be a decimal comma or a thousands separator: write 1.5 or 1500.",
      "1 500": " Write it with no thousands separator.",
      "1.500.000": " Write it with no thousands separator.",
      "0755": " A leading zero may mean octal: drop it, or write 0o755.",
      "9007199254740993": " It is too large to be held exactly: declare the setting as a string.",
      "30s": "",
      NaN: "",
    };
    for (const [text, hint] of Object.entries(hints)) refuses("count", text, `must be a number, not "${text}".${hint}`);
    expect(faults("scalars", { "a.json": '{\n"count": 1,5\n}' })[0]).to.match(/^a\.json:2: .*decimal comma/);
  });

  it("never takes an empty value for 0 or false", () => {
    for (const source of [...sources("count", ""), ...sources("flag", " ")]) {
      expect(load("scalars", ...source)).to.deep.equal({});
    }
    const defaults = { name: "a", debug: true };
    expect(faults("shop", {}, { defaults, env: { APP_SHOP_MAX_ITEMS: "" } })).to.deep.equal([
      "APP_SHOP_MAX_ITEMS: shop.maxItems is empty, and must be a number.",
    ]);
    expect(load("scalars", { "a.yml": "count: 4" }, { env: { APP_COUNT: "", APP_TEXT: "" } })).to.deep.equal({
      count: 4,
      text: "",
    });
  });

  it("reads literal unions, and enums by value or by name", () => {
    reads("level", "5", 5);
    reads("level", "Low", 1);
    reads("colour", "green", "green");
    reads("colour", "Red", "red");
    reads("mixed", "off", "off");
    reads("mixed", "no", false);
    reads("mixed", "1", 1);
    refuses("level", "2", 'must be one of Low (1), High (5), not "2".');
    refuses("colour", "gren", 'must be one of "green", "red", not "gren". Did you mean "green"?');
  });

  it("reads back whatever a YAML or JSON writer wrote", () => {
    const text = fc.oneof(fc.string({ unit: "grapheme" }), fc.string(), fc.constantFrom("null", "~", "a\nb", "// c"));
    const count = fc.oneof(fc.integer(), fc.double({ min: -1e15, max: 1e15, noNaN: true }).filter(Boolean));
    const settings = fc.record({ text, count, flag: fc.boolean() }, { noNullPrototype: true });
    const property = fc.property(settings, (value) => {
      expect(load("scalars", { "a.yml": stringify(value) })).to.deep.equal(value);
      expect(load("scalars", { "a.json": JSON.stringify(value, null, "\t") })).to.deep.equal(value);
      expect(load("scalars", {}, { defaults: value })).to.deep.equal(value);
    });
    fc.assert(property, { seed: 7, numRuns: 150 });
  });
});
