// Cloudflare Workers on the local workerd, in a project like that of `npm create cloudflare`.
import { expect } from "chai";
import { describeOnNode } from "../../matrix/toolchains.mjs";
import { eventually, succeeded } from "../../matrix/tools.mjs";
import { answerOf, changeProviders, freePort, shop, Stack, stackPackage } from "./stack.mjs";

const WRANGLER = `${stackPackage("wrangler")}/bin/wrangler.js`;

const starter = (date, flags) => ({
  ...shop("src/", ""),
  "package.json": {
    name: "app",
    private: true,
    scripts: { dev: "wrangler dev", deploy: "wrangler deploy" },
    devDependencies: { typescript: "*", wrangler: "*" },
  },
  "wrangler.jsonc": `{
  // The Worker's name and entry.
  "name": "app",
  "main": "src/index.ts",
  "compatibility_date": "${date}",
  "compatibility_flags": ${JSON.stringify(flags)},
}
`,
  "tsconfig.json": {
    compilerOptions: {
      target: "es2024",
      lib: ["es2024", "webworker"],
      module: "es2022",
      moduleResolution: "Bundler",
      resolveJsonModule: true,
      allowJs: true,
      checkJs: false,
      noEmit: true,
      isolatedModules: true,
      strict: true,
      skipLibCheck: true,
      types: ["./worker-configuration.d.ts"],
    },
    exclude: ["test"],
    include: ["worker-configuration.d.ts", "src/**/*.ts"],
  },
  "worker-configuration.d.ts": "interface Env {}\n",
  "src/index.ts": `import { inject, injectable, withScope } from "typewire";
    import { offer } from "./shop";
    let visits = 0;
    @injectable({ scoped: true })
    export class Visit { number = ++visits; }
    const visit = () => withScope(async () => {
      const first = inject<Visit>();
      await new Promise((resolve) => setTimeout(resolve, 5));
      return first === inject<Visit>() ? \`visit \${first.number}\` : "another";
    });
    export default {
      async fetch(request: Request, _env: Env): Promise<Response> {
        return new Response(request.url.endsWith("/visit") ? await visit().catch(String) : offer());
      },
    };`,
});

describeOnNode(24, "Cloudflare Workers", (node) => {
  async function develop(project, use) {
    const [port, inspector] = [await freePort(), await freePort()];
    const args = ["dev", "--local", "--ip=127.0.0.1", `--port=${port}`, `--inspector-port=${inspector}`];
    await project.background([WRANGLER, ...args], () => use(port));
  }

  it("follows its providers under wrangler dev, with a scope for each request, and bundles to deploy", async () => {
    const project = new Stack(node, starter("2026-04-01", ["nodejs_compat"]), { compiler: "7.1" }).init();
    await develop(project, async (port) => {
      const shows = (offer) => eventually(() => answerOf(port), offer);
      await shows("pay by Card");
      const visits = await Promise.all([1, 2, 3].map(() => answerOf(port, "/visit")));
      expect(visits.sort()).to.deep.equal(["visit 1", "visit 2", "visit 3"]);
      await changeProviders(project, "src/", shows, "");
    });
    succeeded(project.start(WRANGLER, "deploy", "--dry-run", "--outdir=.out"));
    expect(project.read(".out/index.js")).to.include("Wire").and.not.include("Visa");
  });

  it("says which flag a scope needs where there is no AsyncLocalStorage", async () => {
    const project = new Stack(node, starter("2024-01-01", []), { compiler: "7.1" }).init();
    await develop(project, async (port) => {
      await eventually(() => answerOf(port), "pay by Card");
      expect(await answerOf(port, "/visit")).to.match(/AsyncLocalStorage[^]*nodejs_/);
    });
  });
});
