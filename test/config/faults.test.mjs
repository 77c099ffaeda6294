import { expect } from "chai";
import { loadConfig } from "../../dist/esm/config.mjs";
import { faults, load } from "./loaders.mjs";

describe("ConfigError", () => {
  it("lists every fault with its key and its line or variable", () => {
    const files = { "a.yml": "shop:\n  maxItems: many\n  city: [a]\n", "b.json": '{\n\n"tags": "a" }' };
    expect(faults("shop", files, { env: { APP_DEBUG: "maybe" }, defaults: { tags: new Set() } })).to.deep.equal([
      "defaults: tags is a Set, not plain data.",
      'a.yml:2: shop.maxItems must be a number, not "many".',
      "a.yml:3: shop.city must be text, not a list.",
      'b.json:3: tags must be a list, such as ["a", "b"].',
      'APP_DEBUG: debug must be true or false, not "maybe". Yes, no, on, off, 1 and 0 also work.',
      "name is missing. Set it to text in a file or as APP_NAME.",
    ]);
    expect(faults("lists", { "a.yml": "servers:\n  - host: a\n  - port: 1" })).to.deep.equal([
      "a.yml:3: servers[1].host is missing. Set it to text.",
    ]);
  });

  it("suggests the key for a misspelt or misplaced one, and does not also call it missing", () => {
    const yaml = "nmae: a\nshop:\n  max_items: 1\n  debug: on\nshop.city: b\ncolour: c";
    expect(faults("shop", { "a.yml": yaml })).to.deep.equal([
      "a.yml:1: nmae is not a setting. Did you mean name?",
      "a.yml:3: shop.max_items is not a setting. Did you mean shop.maxItems?",
      "a.yml:4: shop.debug is not a setting. Did you mean debug, at the top level?",
      "a.yml:5: shop.city is not a setting. Did you mean city, nested under shop?",
      "a.yml:6: colour is not a setting. The settings here are name, debug, shop, tags.",
    ]);
  });

  it("suggests the variable for a misspelt one, and leaves other variables of the environment alone", () => {
    const env = { APP_SHOP_MAXITEMS: "1", APP_SERVICE_HOST: "h", APP_DEBUG: "1", APP_NAME: "a" };
    expect(faults("shop", { ".env": "OTHER=1\nAPP_UNHEARD_OF=1" }, { env })).to.deep.equal([
      ".env:2 (APP_UNHEARD_OF): No setting has this variable.",
      "APP_SHOP_MAXITEMS: No setting has this variable. Did you mean APP_SHOP_MAX_ITEMS?",
    ]);
  });

  it("never prints a secret", () => {
    const cases = [
      [{ "a.yml": "db:\n  password: hunter2" }],
      [{ "a.yml": "db:\n  pasword: hunter2" }],
      [{ "a.yml": "db:\n  password=hunter2: x" }],
      [{ "a.yml": "db:\n  password:hunter2" }],
      [{ "a.yml": "db:\n  password: *hunter2" }],
      [{ "a.yml": "db:\n  password: @hunter2" }],
      [{ "a.yml": "db: { password: a,hunter2 }" }],
      [{ "a.yml": "db:\n  url: postgres://me:hunter2@db" }],
      [{ "a.yml": "tokens: [hunter2]" }],
      [{ "a.json": '{ "db": { "password": hunter2 } }' }],
      [{ ".env": "APP_DB_PASSWORD hunter2" }],
      [{ ".env": 'APP_DB_PASSWORD="hunter2' }],
      [{}, { env: { APP_API_KEY: "hunter2" } }],
      [{}, { env: { APP_DB: '{ "password": "hunter2' } }],
      [{}, { defaults: { db: { password: "hunter2" } } }],
    ];
    for (const source of cases) expect(faults("secrets", ...source).join("\n")).not.to.include("hunter");
    expect(faults("secrets", ...cases[0])).to.deep.equal(["a.yml:2: db.password must be a number."]);
  });

  it("refuses __proto__, and keeps constructor as a plain key", () => {
    const json = '{ "__proto__": { "polluted": 1 },\n"databases": { "__proto__": { "url": "u" } } }';
    const options = { env: { APP_DATABASES: '{ "__proto__": { "url": "u" } }' } };
    expect(faults("records", { "a.json": json }, options)).to.deep.equal([
      "a.json:1: __proto__ is not allowed as a key.",
      "a.json:2: databases.__proto__ is not allowed as a key.",
      "APP_DATABASES: databases.__proto__ is not allowed as a key.",
    ]);
    const { databases } = load("records", { "a.yml": "databases: { constructor: { url: u } }" });
    expect(Object.entries(databases)).to.deep.equal([["constructor", { url: "u" }]]);
    expect([{}.polluted, {}.url, Object.url]).to.deep.equal([undefined, undefined, undefined]);
  });

  it("gives way to not-transformed when the compiler step did not run", () => {
    expect(() => loadConfig({ files: [] }))
      .to.throw("loadConfig() ran as it was written")
      .with.property("code", "not-transformed");
  });
});
