// Large graphs through the real compiler, and long chains at run time.
import { expect } from "chai";
import { createProject } from "../../support/project.mjs";

const SIZE = 10_000;
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const summary = (problems) => problems.map(({ file, line, code }) => `${file}:${line} ${code}`);

describe("a large graph", () => {
  const link = (at, next) => `@injectable export class C${at} { constructor(readonly next: ${next}) {} }`;

  it("is checked down a chain 10,000 deep, which runs from 1,000 links and is refused from all", () => {
    const project = createProject({
      "src/main.ts": [
        `import { inject, injectAsync, injectable, InjectionError, loadInjectionContainer } from "typewire";`,
        ...times(SIZE - 1, (at) => link(at, `C${at + 1}`)),
        `@injectable export class C${SIZE - 1} { check() { inject<Gone>(); } }`,
        `interface Gone {}
        loadInjectionContainer();
        let length = 0;
        for (let link: object | undefined = inject<C${SIZE - 1000}>(); link; link = Reflect.get(link, "next")) length++;
        console.log(length);
        const tell = (error: unknown) => console.log(error instanceof InjectionError && error.code, String(error).split("\\n")[0]);
        try { inject<C0>(); } catch (error) { tell(error); }
        injectAsync<C0>().catch(tell);`,
      ].join("\n"),
    });
    expect(summary(project.compile())).to.deep.equal([`src/main.ts:${SIZE + 1} 91001`]);
    const refusal = "invalid InjectionError: A chain of requests is over 1024 deep. Make one lazy.\n";
    expect(project.node(["dist/main.js"])).to.deep.equal({
      status: 0,
      stdout: `1000\n${refusal}${refusal}`,
      stderr: "",
    });
  });

  it("is checked with 10,000 injectables in their own files, a cycle through all, and 100 entry files", () => {
    const service = (at) => [
      `src/services/s${at}.ts`,
      `import { injectable } from "typewire"; import type * as t from "../types";
      @injectable export class S${at} implements t.T${at} { constructor(next: t.T${(at + 1) % SIZE}) {} }`,
    ];
    const entry = (at) => [
      `src/scripts/run${at}.ts`,
      `import { inject, injectableValue } from "typewire"; import "../container"; import type * as t from "../types";
      injectableValue("run${at}", { qualifier: "script" }); inject<string>("script"); inject<t.T${at}>();`,
    ];
    const files = {
      "src/types.ts": times(SIZE, (at) => `export interface T${at} {}`).join("\n"),
      "src/container.ts": `import { loadInjectionContainer } from "typewire"; loadInjectionContainer("./services");`,
      ...Object.fromEntries([...times(SIZE, service), ...times(100, entry)]),
    };
    const problems = createProject(files, { compilerOptions: { noEmit: true, types: [] } }).compile();
    expect(summary(problems)).to.deep.equal([`src/services/s${SIZE - 1}.ts:2 91003`]);
    expect(problems[0].text).to.include("\n  ... 9992 more\n");
  });
});
