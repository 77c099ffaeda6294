// Vite's build and its dev server, in real Chromium.
import { expect } from "chai";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { chromium } from "playwright-core";
import { readFolder, root } from "../../support/project.mjs";
import { background, bin, eventually, succeeded, tool, toolbox, toolProject, unmet } from "../tools.mjs";

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; require-trusted-types-for 'script'";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

function launch() {
  const folders = process.env.PATH.split(path.delimiter);
  const executablePath = folders.map((folder) => path.join(folder, "chromium")).find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error("These tests need `chromium` on the PATH.");
  return chromium.launch({ executablePath });
}

describe("in Chromium", () => {
  let browser;
  before(async () => (browser = await launch()));
  after(() => browser?.close());

  describe("the minified build of samples/browser", () => {
    let built, server, page, complaints;

    before(async () => {
      const sample = Object.entries(readFolder(path.join(root, "samples/browser")));
      const project = toolProject(Object.fromEntries(sample.filter(([name]) => !/^(dist|node_modules)\//.test(name))));
      succeeded(project.start([project.path("node_modules/typescript/lib/tsc.js")]));
      const build = project.start([bin(project, "vite"), "build"]);
      // Vite warns of each Node built-in that it leaves out.
      expect(succeeded(build) + build.stderr).to.not.include("externalized");
      built = readFolder(project.path("dist"));
      const files = { ...built, "eval.js": `eval("1")` };
      server = http.createServer((request, response) => {
        const name = request.url.slice(1) || "index.html";
        response.writeHead(200, { "content-type": TYPES[path.extname(name)], "content-security-policy": POLICY });
        response.end(files[name]);
      });
      await once(server.listen(0, "127.0.0.1"), "listening");
    });
    after(() => server?.close());

    beforeEach(async () => {
      page = await browser.newPage();
      complaints = [];
      page.on("console", (message) => complaints.push(message.text()));
      page.on("pageerror", (error) => complaints.push(error.message));
    });
    afterEach(() => page.close());

    const open = () => page.goto(`http://127.0.0.1:${server.address().port}/`);
    const rows = () => page.locator("li").allInnerTexts();
    async function add(title) {
      await page.getByLabel("New task").fill(title);
      await page.getByRole("button", { name: "Add" }).click();
    }

    it("holds no Node built-in, no eval and no marker", () => {
      const scripts = Object.entries(built).filter(([name]) => name.endsWith(".js"));
      expect(scripts).to.have.length(1);
      expect(scripts[0][1]).to.not.match(/node:|async_hooks|\brequire\(|\beval\(|\bFunction\(|not-transformed/);
      expect(scripts[0][1]).to.not.include("class TaskList");
    });

    it("runs under a policy that forbids eval", async () => {
      await open();
      expect(await page.locator("nav button").allInnerTexts()).to.deep.equal(["All", "Open", "Done"]);
      await add("Buy <b>milk</b>");
      await add("Post the letter");
      await page.getByLabel("Post the letter").click();
      await page.reload();
      await page.getByRole("button", { name: "Open" }).click();
      expect(await rows()).to.deep.equal([" Buy <b>milk</b>"]);
      expect(complaints).to.deep.equal([]);

      const outcome = await page.evaluate(`import("/eval.js").then(() => "ran", (error) => error.name)`);
      expect(outcome).to.equal("EvalError");
    });

    it("takes the fallback store where site data is blocked", async () => {
      await page.addInitScript(`Object.defineProperty(window, "localStorage", { get() { throw new Error("no"); } })`);
      await open();
      await add("Buy milk");
      expect(await rows()).to.deep.equal([" Buy milk"]);
      await page.reload();
      expect([await rows(), complaints]).to.deep.equal([[], []]);
    });
  });

  for (const compiler of ["5.9", "7.1"]) {
    describe(`Vite's hot reload on TypeScript ${compiler}`, () => {
      let project, vite, page;
      const shows = (text) => eventually(() => page.title().catch(String), text);
      const loads = () => page.evaluate("sessionStorage.loads");

      before(async () => {
        project = toolProject(
          {
            ...toolbox,
            "index.html": `<script>sessionStorage.loads = (sessionStorage.loads ?? "") + "|"</script>
              <script type="module" src="/src/main.ts"></script>`,
            "src/main.ts": `import { describeTools } from "./describe.js";
              document.title = describeTools();
              import.meta.hot.accept();`,
          },
          { compiler },
        );
        vite = background(project, [bin(project, "vite"), "--host", "127.0.0.1", "--port", "0"]);
        await eventually(() => vite.printed, /http:\/\/127\.0\.0\.1:\d+\//);
        page = await browser.newPage();
        await page.goto(/http:\/\/127\S+/.exec(vite.printed)[0]);
        await shows("app/one#Tool Hammer");
      });
      after(async () => {
        await page?.close();
        await vite?.stop();
      });

      it("replaces, adds and drops injectables with no reload of the page", async () => {
        project.write({ "src/tools/hammer.ts": tool("Mallet") });
        await shows("app/one#Tool Mallet");
        project.write({ "src/tools/saw.ts": `${tool("Saw")}\n@injectable class Axe implements Tool { name = "Axe" }` });
        await shows("app/one#Tool Mallet,Saw,Axe");
        project.write({ "src/tools/saw.ts": tool("Saw") });
        await shows("app/one#Tool Mallet,Saw");
        project.write({ "src/barrel.ts": `export type { Tool } from "./two.js";` });
        await shows("app/two#Tool Mallet,Saw");
        project.write({ "src/tools/drill.ts": tool("Drill"), "src/tools/saw.ts": "export {};" });
        await shows("app/two#Tool Mallet,Drill");
        project.write({ "src/tools/hammer.ts": null });
        await shows("app/two#Tool Drill");
        expect(await loads(), vite.printed).to.equal("|");
      });

      it("takes an injectable back into a file that had lost its last", async () => {
        project.write({ "src/tools/saw.ts": tool("Saw") });
        await shows("app/two#Tool Drill,Saw");
      });

      it("shows a wiring error in the overlay until it is mended", async () => {
        const overlay = page.locator("vite-error-overlay .message-body");
        project.write({ "src/ask.ts": unmet.text });
        expect(await overlay.innerText())
          .to.match(unmet.error)
          .and.include("src/ask.ts(3,");
        await page.reload();
        await overlay.waitFor();
        project.write({ "src/ask.ts": null });
        await shows(/#Tool \w+/);
        expect(await overlay.count()).to.equal(0);
      });
    });
  }
});
