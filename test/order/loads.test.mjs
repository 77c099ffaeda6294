import { describePrograms, value } from "./programs.mjs";

const log = value("Log", "log");
const fake = value("Log", "fake", "{ primary: true }");
const names = `injectMultiple<Job>({ optional: true }).map((job) => job.name).join() || "none"`;
const loads = `loadInjectionContainer("./lib");\nif (process.env.DEV) loadInjectionContainer("./fakes");`;

describePrograms("a load", {
  "under a condition registers its files, and what only they import, if it runs": {
    files: {
      main: `${loads}\n@injectable class Use { constructor(readonly job: Job = { name: "default" }) {} }
        console.log(inject<Log>().name, ${names}, inject<Use>().job.name);`,
      "lib/log": log,
      "fakes/log": `import "../helper.js";\n${fake}`,
      helper: value("Job", "helper"),
    },
    prints: { main: "log none default", "DEV=1 main": "fake helper helper" },
  },
  "in each branch gives one provider": {
    files: {
      main: `if (process.env.DEV) loadInjectionContainer("./fakes");\nelse loadInjectionContainer("./lib");\nconsole.log(inject<Log>().name);`,
      "lib/log": log,
      "fakes/log": value("Log", "fake"),
    },
    prints: { main: "log", "DEV=1 main": "fake" },
  },
  "under a condition leaves alone a file that a test imports": {
    files: {
      app: loads,
      main: `import "./app.js";\nconsole.log(inject<Log>().name);`,
      "app.test": `import "./fakes/log.js";\nimport "./app.js";\nconsole.log(inject<Log>().name);`,
      "lib/log": log,
      "fakes/log": fake,
    },
    prints: { main: "log", "app.test": "fake" },
  },
  "under a condition is reported where an imported module asks before it": {
    files: {
      main: `import { seen } from "./routes.js";\n${loads}\nconsole.log(seen);`,
      routes: "export const seen = inject<Log>().name;",
      "lib/log": log,
      "fakes/log": fake,
    },
    findings: [["routes.ts:1 warning TS91012", "before the load at main.ts:3"]],
    prints: { main: "log" },
  },
  "under a condition is reported where a wider load takes its files": {
    files: { main: loads.replace("./lib", "."), "lib/log": log, "fakes/log": fake },
    findings: [["main.ts:2 warning TS91209", "the load at main.ts:1 takes them too"]],
  },
  "in a function registers when it is called": {
    files: {
      main: `function later() { loadInjectionContainer("./lib"); }\nconsole.log(${names});\nlater();\nconsole.log(${names});`,
      "lib/job": value("Job", "job"),
    },
    prints: { main: "none\njob" },
  },
  "in a container registers there alone": {
    files: {
      main: `const tenant = createContainer();\ntenant.run(() => loadInjectionContainer("./lib"));
        console.log(tenant.run(() => ${names}), ${names}, createContainer().run(() => ${names}));`,
      "lib/job": value("Job", "job"),
    },
    prints: { main: "job none none" },
  },
  "that has not run still serves a request that would fail, with a warning": {
    files: {
      main: `if (process.env.DEV) loadInjectionContainer("./lib");\nconsole.log(inject<Log>().name);`,
      "lib/log": log,
    },
    findings: [["main.ts:2 warning TS91209", "Only the load at main.ts:1 provides Log"]],
    prints: { main: "log" },
    warns: "has not run here",
  },
  "below a request in its own function still serves it, with a warning": {
    files: {
      main: `function main() {\nconsole.log(inject<Log>().name);\nloadInjectionContainer("./lib");\n}\nmain();`,
      "lib/log": log,
    },
    findings: [["main.ts:5 warning TS91209", "main.ts:3", "above the request"]],
    prints: { main: "log" },
    warns: "has not run here",
  },
  "runs no other program, whether that loads by a call or by an import": {
    files: {
      wiring: "loadInjectionContainer();",
      main: `import "./wiring.js";\nconsole.log(inject<Log>().name);`,
      wipe: `${fake}\nloadInjectionContainer();\nconsole.log("wiped by", inject<Log>().name);`,
      seed: `import "./wiring.js";\n${value("Job", "seeder")}\nconsole.log(inject<Job>().name);`,
      log,
    },
    prints: { main: "log", wipe: "wiped by fake", seed: "seeder" },
  },
  "runs no program that works in a `try`, or that keeps the server which it starts": {
    files: {
      main: `loadInjectionContainer();\nconsole.log(${names});`,
      seed: `try { loadInjectionContainer(); ${value("Job", "seeder")} console.log(inject<Log>().name); } finally {}`,
      admin: `${value("Job", "admin")}\nloadInjectionContainer();
        const app = { listen: () => console.log("listening") };\nexport const server = app.listen();`,
      log,
    },
    prints: { main: "none" },
  },
  "is reported where it passes over a file that only uses a decorator of the project": {
    files: {
      main: `loadInjectionContainer();\nconsole.log(${names});`,
      mark: `export const job = (name: string) => (..._: unknown[]) => { injectableValue<Job>({ name }); };`,
      mail: `import { job } from "./mark.js";\n@job("mail") export class Mail {}`,
    },
    findings: [["mail.ts:2 warning TS91006", "Nothing loads mail.ts"]],
  },
  "in an imported function is reported where its caller sets a variable that its files have read": {
    files: {
      main: `import { boot } from "./boot.js";\nprocess.env.JOB = "mail";\nboot();`,
      boot: `export const boot = () => { loadInjectionContainer("./lib"); };`,
      "lib/job": `import { env } from "node:process";\ninjectableValue<Job>({ name: env.JOB ?? "" });`,
    },
    findings: [["main.ts:2 warning TS91014", "lib/job.ts reads process.env.JOB"]],
  },
  "is reported where a file that is required above it sets a variable that its files have read": {
    files: {
      main: `require("./env");\nloadInjectionContainer("./lib");`,
      env: `process.env.JOB = "mail";`,
      "lib/job": `injectableValue<Job>({ name: process.env.JOB ?? "" });`,
    },
    findings: [["main.ts:1 warning TS91014", "lib/job.ts reads process.env.JOB"]],
    only: "commonjs",
  },
  "runs another program that alone declares what is asked for, with a warning": {
    files: {
      main: "loadInjectionContainer();\nconsole.log(inject<Log>().name);",
      tool: `${log}\nloadInjectionContainer();\nconsole.log("tool");`,
    },
    findings: [["main.ts:1 warning TS91210", "This load runs tool.ts"]],
    prints: { main: "tool\nlog" },
  },
  "of only what is needed follows needs, imports and listings, and no further": {
    files: {
      main: `import { handle } from "./routes.js";\nloadInjectionContainer("./lib", { only: "needed" });\nhandle();`,
      routes: `export interface Api { name: string }\nexport interface Spare {}\nexport interface Listed {}
        export const handle = () => console.log(inject<Api>().name, listInjectables<Listed>().length);`,
      "lib/api": `import type { Api } from "../routes.js";\ninjectableFactory((log: Log): Api => log);`,
      "lib/listed": `import type { Listed } from "../routes.js";\ninjectableValue<Listed>({});`,
      "lib/log": log,
      "lib/spare": `import type { Spare } from "../routes.js";
        @injectable export class Unused implements Spare { later() { return inject<Job>(); } }\nconsole.log("spare");`,
      "lib/job": `${value("Job", "job")} console.log("job");`,
    },
    prints: { main: "log 1" },
  },
  "of only what is needed keeps all that a run-time qualifier may name": {
    files: {
      main: `loadInjectionContainer("./lib", { only: "needed" });\nconsole.log(inject<Job>(process.env.JOB!).name);`,
      "lib/a": value("Job", "a", `{ qualifier: "a" }`),
      "lib/b": value("Job", "b", `{ qualifier: "b" }`),
      "lib/log": `${log} console.log("log");`,
    },
    prints: { "JOB=b main": "b" },
  },
  "finds declarations in callbacks that run at once, and reports a file that only calls a helper": {
    files: {
      main: `loadInjectionContainer("./lib");\nconsole.log(${names});`,
      "lib/a": `[["a", "b"]].forEach((row) => row.map((name) => injectableValue<Job>({ name })));`,
      "lib/c": `(() => { ${value("Job", "c")} })();`,
      "lib/d": `import { job } from "../define.js";\njob("d");`,
      define: "export function job(name: string) { injectableValue<Job>({ name }); }",
    },
    findings: [["lib/d.ts:2 warning TS91006", "Nothing loads lib/d.ts"]],
    prints: { main: "a,b,c" },
  },
  "is reported where its files read a variable that a statement above it sets": {
    files: {
      main: `process.env.OTHER = "x";\nprocess.env["NAME"] ??= "set";\nloadInjectionContainer("./lib");`,
      quiet: `process.env.LATER = "x";\nloadInjectionContainer("./lib");`,
      "lib/log": `const read = () => process.env.NAME ?? "unset";\ninjectableValue<Log>({ name: read() });
        injectableFactory((): Job => ({ name: process.env.LATER! }));`,
    },
    findings: [["main.ts:2 warning TS91014", "lib/log.ts reads process.env.NAME"]],
  },
});
