import { describePrograms, value } from "./programs.mjs";

const testing = `import { override } from "typewire/testing";`;
const fake = `override<Log>({ name: "fake" });`;
const app = {
  "lib/log": value("Log", "log"),
  "lib/job": `injectableFactory((log: Log): Job => log);`,
  routes: `const job = inject<Job>();\nexport const name = () => job.name;`,
  app: `export { name } from "./routes.js";\nloadInjectionContainer("./lib");`,
};

describePrograms("what comes after the request that it is meant for", {
  "is reported for an override of what only the top level of an import leads to": {
    files: { ...app, "app.test": `${testing} import { name } from "./app.js";\n${fake}\nconsole.log(name());` },
    findings: [["app.test.ts:2 warning TS91012", "routes.ts has got its Job by then", "routes.ts:1"]],
    prints: { "app.test": "log" },
  },
  "is not reported for an override that is imported first, or that an import follows": {
    files: {
      ...app,
      "__tests__/fakes": `${testing} ${fake}`,
      "a.test": `import "./__tests__/fakes.js"; import { name } from "./app.js";\nconsole.log(name());`,
      "b.test": `${testing} ${fake}\nvoid import("./app.js").then(({ name }) => console.log(name()));`,
    },
    prints: { "a.test": "fake", "b.test": "fake" },
  },
  "is not reported for an override that a function asks for too": {
    files: {
      ...app,
      routes: `const job = inject<Job>();\nexport const name = () => job.name + inject<Log>().name;`,
      "app.test": `${testing} import { name } from "./app.js";\n${fake}\nconsole.log(name());`,
    },
    prints: { "app.test": "logfake" },
  },
  "is not reported for a declaration or a load in the argument of the call that asks": {
    files: {
      main: `const wire = () => { ${value("Job", "job")} loadInjectionContainer("./lib"); };
        const start = (_: void) => console.log(inject<Job>().name, inject<Log>().name);
        function main() { start(wire()); }\nmain();`,
      "lib/log": app["lib/log"],
    },
    prints: { main: "job log" },
  },
  "is reported for a declaration below the request in one function": {
    files: {
      main: `loadInjectionContainer();\nconst build = () => inject<Log>();
        function main() { ${value("Job", "job")} inject<Job>(); build(); ${value("Log", "log")} }\nmain();`,
    },
    findings: [["main.ts:4 warning TS91012", "Log is asked for before", "main, then build"]],
  },
});
