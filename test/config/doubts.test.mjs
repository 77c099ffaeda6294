import { expect } from "chai";
import { faults, load } from "./loaders.mjs";

const raw = String.raw;

const MISREAD = [
  ["scalars", "a.yml", "text: &x9Kq", "a.yml:1: text starts with &"],
  ["scalars", "a.yml", "text: &x9Kq more", "a.yml:1: text starts with &"],
  ["lists", "a.yml", "words: [a, &b c]", "a.yml:1: words[1] starts with &"],
  ["scalars", "a.yml", "count: 1\ntext: #ff0000", "a.yml:2: text starts with #"],
  ["scalars", "a.yml", "text: #general # a channel\ncount: 1", "a.yml:1: text starts with #"],
  ["scalars", "a.yml", "text: #1 fan", "a.yml:1: text starts with #"],
  ["lists", "a.yml", "words:\n  - a\n  - #fff\n  - b", "a.yml:3: words[1] starts with #"],
  ["lists", "a.yml", "words:\n  - a\n   - b", "a.yml:2: words[0] goes on in a line that starts with -"],
  ["keyed", "a.yml", "apiKeys:\nsk_live_1: 1", "a.yml:2: * is not a setting."],
  ["scalars", ".env", "APP_TEXT= #ff0000", ".env:1 (APP_TEXT): text starts with #"],
  ["paths", "a.yml", raw`text: "C:\temp\new"`, "a.yml:1: text looks like a Windows path"],
  ["paths", "a.yml", raw`text: "C:\\data\bin"`, "a.yml:1: text looks like a Windows path"],
  ["paths", "a.yml", raw`text: "\\host\files"`, "a.yml:1: text looks like a Windows path"],
  ["paths", "a.yml", raw`text: "sqlite:D:\apps"`, "a.yml:1: text looks like a Windows path"],
  ["paths", "a.yml", raw`text: "logs\today.log"`, "a.yml:1: text looks like a Windows path"],
  ["paths", "a.json", raw`{ "dataDir": "data\new" }`, "a.json:1: dataDir looks like a Windows path"],
  ["paths", ".env", raw`APP_TEXT="C:\Users\nina"`, ".env:1 (APP_TEXT): text looks like a Windows path"],
  ["paths", ".env", raw`APP_TEXT="C:\\reports"`, ".env:1 (APP_TEXT): text looks like a Windows path"],
  ["lists", "a.json", '{ "ports": [500, 1,000] }', "a.json:1: ports has a comma that may be a thousands"],
  ["lists", "a.yml", "ports: [\n  500,\n  1,250,\n]", "a.yml:1: ports has a comma"],
  ["lists", "a.yml", "ports: [1,000]", "a.yml:1: ports has a comma"],
  ["lists", "a.yml", "ports: [0,5, 1,5]", "a.yml:1: ports has a comma"],
  ["lists", ".env", "APP_PORTS=500, 1,250", ".env:1 (APP_PORTS): ports has a comma"],
];

const MEANT = [
  ["scalars", "a.yml", "text: # none\ncount: #8080\nflag: #TODO", {}],
  ["scalars", "a.yml", "text: #set in production\n#count: 1", {}],
  ["scalars", "a.yml", "text:\n#count", {}],
  ["scalars", "a.yml", "text: a - b\n  -c", { text: "a - b -c" }],
  ["scalars", "a.yml", "text: |\n  a\n  - b", { text: "a\n- b\n" }],
  ["scalars", "a.yml", "text: &none\nlevel: *none\ncount: &port 80", { count: 80 }],
  ["scalars", "a.yml", "text: &default_text more", { text: "more" }],
  ["scalars", "a.yml", 'text: &x9Kq "more"', { text: "more" }],
  ["lists", "a.yml", "words: [&a b, *a]", { words: ["b", "b"] }],
  ["scalars", ".env", "APP_COUNT= #8080\nAPP_TEXT= # none", { text: "" }],
  ["paths", "a.yml", raw`text: "one\ntwo\tthree"`, { text: "one\ntwo\tthree" }],
  ["paths", "a.yml", raw`text: "Q:\nWhat?"`, { text: "Q:\nWhat?" }],
  ["paths", "a.yml", raw`text: "C:\\temp\\new"`, { text: raw`C:\temp\new` }],
  ["paths", "a.yml", raw`dataDir: "C:\\Jos\u00e9"`, { dataDir: "C:\\José" }],
  ["paths", "a.yml", raw`dataDir: 'C:\temp\new'`, { dataDir: raw`C:\temp\new` }],
  ["paths", ".env", raw`APP_TEXT="C:\temp"`, { text: raw`C:\temp` }],
  ["paths", ".env", raw`APP_TEXT="-----BEGIN-----\nabc\n"`, { text: "-----BEGIN-----\nabc\n" }],
  ["lists", "a.yml", "ports: [80,443]\nwords: [1, 2,000]", { ports: [80, 443], words: ["1", "2", "000"] }],
  ["lists", "a.yml", "ports: [100,200,\n  300,400]", { ports: [100, 200, 300, 400] }],
];

describe("loadConfig: what a format would misread", () => {
  it("is a fault that names the line and the cause", () => {
    for (const [type, name, text, start] of MISREAD) {
      const found = faults(type, { [name]: text }).map((line) => line.slice(0, start.length));
      expect(found, text).to.deep.equal([start]);
    }
  });

  it("leaves comments, anchors, escapes and lists that are meant", () => {
    for (const [type, name, text, value] of MEANT) expect(load(type, { [name]: text }), text).to.deep.equal(value);
  });
});

describe("the message of a ConfigError", () => {
  it("hides the keys of a record of secrets, and no others", () => {
    const files = {
      "a.yml": "apiKeys:\n  hunter2: ten\ntokens:\n  hunter3: { qouta: 1 }\n  hunter4: {}\nshipping:\n  air: x",
      ".env": "APP_API_KEYS_HUNTER5=x\nAPP_TOKENS_HUNTER4_QUOTAS=1",
    };
    expect(faults("keyed", files)).to.deep.equal([
      "a.yml:2: apiKeys.* must be a number.",
      "a.yml:4: tokens.*.qouta is not a setting. Did you mean tokens.*.quota?",
      "a.yml:7: shipping.air must be a number.",
      ".env:1 (APP_API_KEYS_*): apiKeys.* must be a number.",
      ".env:2 (APP_TOKENS_*): tokens.* must be written as JSON.",
      "a.yml:5: tokens.*.quota is missing. Set it to a number.",
    ]);
  });

  it("holds the first 50 faults of a megabyte of unknown keys", () => {
    const keys = Array.from({ length: 60_000 }, (_, at) => `k${at}`);
    const files = {
      "a.yml": keys.map((key) => `${key}: 1`).join("\n"),
      "a.json": JSON.stringify(Object.fromEntries(keys.map((key) => [key, 1]))),
      ".env": keys.map((key) => `APP_${key}=1`).join("\n"),
    };
    for (const [name, text] of Object.entries(files)) {
      const pattern = /^The configuration has more than 50 faults\. These are the first\.(\n {2}.{1,150}){50}$/;
      expect(() => load("shop", { [name]: text }), name).to.throw(pattern);
    }
  });

  it("is not given for a large file that is sound", () => {
    const limits = Object.fromEntries(Array.from({ length: 10_000 }, (_, at) => [`k${at}`, at]));
    expect(load("records", { "a.json": JSON.stringify({ limits }) })).to.deep.equal({ limits });
  });
});
