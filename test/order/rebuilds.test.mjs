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
  "src/routes.ts": `import { name } from "./names.js";\nexport const seen: string = name();`,
  "src/names.ts": routes(`"none"`),
  // It does not mention typewire, nor import the file that is edited.
  "src/main.ts": `import { seen } from "./routes.js";\nimport "./wiring.js";\nconsole.log(seen);`,
};

describe("a rebuild after the body of a function gains or loses a request", () => {
  for (const mode of ["--watch", "--incremental"]) {
    it(`emits the entry as a clean build does, under ${mode}`, () => {
      const project = createProject(files, { compilerOptions: { types: [], lib: ["es2022", "dom"] } });
      const rebuild = builders[mode](project);
      rebuild({});
      // After the first edit of a file, tsc emits its importers whatever has changed.
      rebuild({ "src/names.ts": routes(`"other"`) });
      const first = project.read("dist/main.js");
      const asking = { "src/names.ts": routes("inject<Log>().name") };
      expect(rebuild(asking)).to.deep.equal({ errors: [], written: ["dist/main.js", "dist/names.js"] });
      expect(project.node(["dist/main.js"]).stdout).to.equal("log\n");

      rebuild({ "src/main.ts": `// Moved down.\n\n${files["src/main.ts"]}` });
      for (const [name, text] of Object.entries(cleanBuild(project).output))
        expect(project.read(name), name).to.equal(text);
      rebuild({ "src/names.ts": files["src/names.ts"], "src/main.ts": files["src/main.ts"] });
      expect(project.read("dist/main.js")).to.equal(first);
    });
  }
});
