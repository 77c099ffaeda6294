import { describePrograms, value } from "./programs.mjs";

const main = `loadInjectionContainer();\nconsole.log(inject<Log[]>().map((log) => log.name).join());`;
const runner = "declare const describe: any, it: any, test: any, Deno: any;";
const fake = (call) => `${runner}\n${value("Log", "fake")}\n${call}`;

describePrograms("a test whose name is not *.test.* or *.spec.*", {
  "is skipped by a load": {
    files: {
      main,
      log: value("Log", "log"),
      "app.e2e-spec": fake(`describe("app", () => {});`),
      db_test: fake(`Deno.test({ name: "db", fn() {} });`),
      "test/db": fake(`it.each([1])("row", function () {});`),
    },
    prints: { main: "log" },
  },
  "is taken by a load among the tests": {
    files: {
      "test/setup": main,
      "test/db": `const it = (..._: unknown[]) => {};\n${value("Log", "fake")}\nit("db", () => {});`,
    },
    prints: { "test/setup": "fake" },
  },
  "is no script that lacks a load": {
    files: {
      main: `import { seen } from "./service.js";\nloadInjectionContainer("./lib");\nconsole.log(seen);`,
      service: "export const seen = inject<Log>().name;",
      "lib/log": value("Log", "log"),
      "test/app.e2e-spec": `import { seen } from "../service.js";\n${runner}\ndescribe("app", () => seen);`,
    },
    prints: { main: "log" },
  },
  "is told from a provider that only has such a name, or only such a call": {
    files: {
      main,
      "ab-test": value("Log", "ab"),
      "api-spec": value("Log", "api"),
      latest: `const describe = (run: () => void) => run();\ndescribe(() => {});\n${value("Log", "latest")}`,
    },
    prints: { main: "ab,api,latest" },
  },
});
