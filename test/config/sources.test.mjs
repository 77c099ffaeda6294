import { expect } from "chai";
import { faults, load } from "./loaders.mjs";

describe("loadConfig: sources", () => {
  it("lays files over the defaults, in order, and the environment over both", () => {
    const defaults = { name: "defaults", debug: false, shop: { maxItems: 1, city: "Oslo" }, tags: ["a", "b"] };
    const before = structuredClone(defaults);
    const files = {
      "a.yaml": "name: yaml\nshop:\n  maxItems: 2\ntags: [c]",
      "b.json": '{ "name": "json", "debug": true }',
      ".env.local": "APP_NAME=file\nAPP_SHOP_MAX_ITEMS=3",
    };
    expect(load("shop", files, { defaults, env: { APP_SHOP_MAX_ITEMS: "4" } })).to.deep.equal({
      name: "file",
      debug: true,
      shop: { maxItems: 4, city: "Oslo" },
      tags: ["c"],
    });
    expect(load("shop", files, { defaults, files: [".env.local", "a.yaml"] }).name).to.equal("yaml");
    expect(defaults).to.deep.equal(before);
  });

  it("skips an absent file only if its name ends in ?", () => {
    expect(load("scalars", { "a.yml": "count: 1" }, { files: ["a.yml?", "no/b.yml?"] })).to.deep.equal({ count: 1 });
    const [absent, folder, format, ...rest] = faults(
      "shop",
      { "c.yml/x": "" },
      { files: ["b.yml", "c.yml?", "d.ini"] },
    );
    expect(absent).to.match(/^b\.yml: There is no file .+b\.yml\. If it is optional, list it as "b\.yml\?"\.$/);
    expect(folder).to.equal("c.yml: This is a folder, not a file.");
    expect(format).to.equal("d.ini: The name gives no format. End it in .yml, .yaml, .json or .env.");
    expect(rest).to.deep.equal([]);
  });

  it("takes the prefix in either case, with or without its underscore", () => {
    for (const envPrefix of ["APP", "APP_", "app"]) {
      expect(load("scalars", {}, { envPrefix, env: { APP_COUNT: "1", COUNT: "2" } })).to.deep.equal({ count: 1 });
    }
  });

  it("reads bare names when there is no prefix, except those of the system", () => {
    const env = { PATH: "/bin", DATABASE_URL: "db" };
    expect(load("optional", {}, { envPrefix: undefined, env })).to.deep.equal({ databaseURL: "db", log: {} });
  });

  it("reads a list from a variable as a,b or as JSON", () => {
    const env = { APP_WORDS: "a, b c", APP_PORTS: "[80, 443]", APP_SERVERS: '[{ "host": "h", "port": 1 }]' };
    expect(load("lists", {}, { env })).to.deep.equal({
      words: ["a", "b c"],
      ports: [80, 443],
      servers: [{ host: "h", port: 1 }],
    });
    expect(load("lists", { "a.yml": "words: [a]" }, { env: { APP_WORDS: "" } })).to.deep.equal({ words: [] });
    expect(faults("lists", {}, { env: { APP_PORTS: "80,,x", APP_SERVERS: "h", APP_WORDS: '"a,b"' } })).to.deep.equal([
      "APP_PORTS: ports[1] is empty, and must be a number.",
      'APP_PORTS: ports[2] must be a number, not "x".',
      "APP_SERVERS: servers must be written as JSON.",
      'APP_WORDS: words has a quote or an open bracket. Write a,b or JSON: ["a", "b"].',
    ]);
  });

  it("merges records by key, and lets a variable change or add an entry", () => {
    const files = { "a.yml": "limits: { fileUpload: 1, search: 2 }\ndatabases:\n  readOnly: { url: r }" };
    const env = {
      APP_LIMITS_FILE_UPLOAD: "3",
      APP_LIMITS_NEW_ONE: "4",
      APP_DATABASES_READ_ONLY_POOL_SIZE: "5",
      APP_DATABASES_MAIN_URL: "m",
    };
    expect(load("records", files, { env })).to.deep.equal({
      limits: { fileUpload: 3, search: 2, new_one: 4 },
      databases: { readOnly: { url: "r", poolSize: 5 }, main: { url: "m" } },
    });
  });

  it("leaves an optional section out until a source sets part of it, and null unsets it", () => {
    expect(load("optional", {}, { env: { APP_MAIL_HOST: "" } })).to.deep.equal({ log: {} });
    expect(faults("optional", {}, { env: { APP_MAIL_HOST: "h" } })).to.deep.equal([
      "mail.port is missing. Set it to a number in a file or as APP_MAIL_PORT.",
    ]);
    const files = { "a.yml": "mail: { host: h, port: 1 }", "b.json": '{ "mail": null }' };
    expect(load("optional", files)).to.deep.equal({ log: {} });
  });

  it("refuses a variable that fits two settings", () => {
    expect(faults("clash", {}, { env: { APP_SHOP_CITY: "x" } })).to.deep.equal([
      "APP_SHOP_CITY: The name fits shopCity and shop.city. Set them in a YAML or JSON file.",
    ]);
  });

  it("follows YAML anchors and merge keys, and passes over $schema", () => {
    const yaml =
      "$schema: s\nbase: &base { url: u, poolSize: 1 }\ndatabases:\n  a: *base\n  b:\n    poolSize: 2\n    <<: *base";
    expect(load("records", { "a.yml": yaml })).to.deep.equal({
      databases: { a: { url: "u", poolSize: 1 }, b: { url: "u", poolSize: 2 } },
    });
  });

  it("reads the quotes, comments and export of a .env file, and sets no variable", () => {
    const env = {};
    const text = "# note\nexport APP_TEXT=\"one # two\nthree\" # note\nAPP_COUNT = 2 # note\nOTHER=a#b\nAPP_FLAG='on'";
    expect(load("scalars", { ".env": text }, { env })).to.deep.equal({
      text: "one # two\nthree",
      count: 2,
      flag: true,
    });
    expect(env).to.deep.equal({});
  });
});
