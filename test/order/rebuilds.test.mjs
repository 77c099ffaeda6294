import { expect } from "chai";
import { builders, cleanBuild } from "../rebuilds/builders.mjs";
import { createProject } from "../support/project.mjs";

const routes = (body) => `import { inject } from "typewire";
import type { Log } from "./types.js";
export function name(): string { return ${body}; }
`;
const files = {
  "src/types.ts": "export interface Log { name: string }",
  "src/lib/log.ts": `import { injectableValue } from "typewire";
    import type { Log } from "../types.js";
    injectableValue<Log>({ name: "log" });`,
  "src/wiring.ts": `import { loadInjectionContainer } from "typewire";\nloadInjectionContainer("./lib");`,
  // It does not mention typewire, and sees no change in the types of the file that is edited.
  "src/routes.ts": `import { name } from "./names.js";\nexport const seen: string = name();`,
  "src/names.ts": routes(`"none"`),
  "src/main.ts": `import { seen } from "./routes.js";\nimport "./wiring.js";\nconsole.log(seen);`,
};

describe("a rebuild after the body of a function gains or loses a request", () => {
  for (const mode of ["--watch", "--incremental"]) {
    it(`emits the module that calls it as a clean build does, under ${mode}`, () => {
      const project = createProject(files, { compilerOptions: { types: [], lib: ["es2022", "dom"] } });
      const rebuild = builders[mode](project);
      rebuild({});
      // After the first edit of a file, tsc emits its importers whatever has changed.
      rebuild({ "src/names.ts": routes(`"other"`) });
      const first = project.read("dist/routes.js");
      const asking = { "src/names.ts": routes("inject<Log>().name") };
      expect(rebuild(asking)).to.deep.equal({ errors: [], written: ["dist/names.js", "dist/routes.js"] });
      expect(project.node(["dist/main.js"]).stdout).to.equal("log\n");

      rebuild({ "src/main.ts": `// Moved down.\n\n${files["src/main.ts"]}` });
      for (const [name, text] of Object.entries(cleanBuild(project).output))
        expect(project.read(name), name).to.equal(text);
      rebuild({ "src/names.ts": files["src/names.ts"], "src/main.ts": files["src/main.ts"] });
      expect(project.read("dist/routes.js")).to.equal(first);
    });
  }
});
