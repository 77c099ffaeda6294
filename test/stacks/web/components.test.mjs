// Vue and Svelte through Vite. Both starters show the same page.
import { expect } from "chai";
import { SourceMap } from "node:module";
import { compilers } from "../../matrix/toolchains.mjs";
import { readFolder } from "../../support/project.mjs";
import { editAddAndDelete } from "./badges.mjs";
import { useBrowser } from "./browser.mjs";
import { eventually, starter } from "./starters.mjs";

/** The line and the column of a text, counted from 1. */
function placeOf(text, part) {
  const lines = text.slice(0, text.indexOf(part)).split("\n");
  return [lines.length, lines.at(-1).length + 1];
}

/** Where a source map says that a part of some code comes from, and the text of that source. */
function originOf(code, map, part) {
  const [line, column] = placeOf(code, part);
  const { originalSource, originalLine } = new SourceMap(map).findEntry(line - 1, column - 1);
  return { line: originalLine + 1, text: map.sourcesContent[map.sources.indexOf(originalSource)] };
}

for (const framework of ["vue", "svelte"]) {
  describe(`the starter of ${framework}`, () => {
    const open = useBrowser();
    const app = `src/App.${framework}`;
    const create = (compiler) =>
      starter(["badges", "vite", framework], { packages: { typescript: compilers[compiler] } });
    const written = () => ({ line: placeOf(project.read(app), "On purpose")[0], text: project.read(app) });
    const unmet = () =>
      project.read(app).replace("typeKey<Greeter>().id", "String(inject<Date>())").replace("typeKey", "inject");
    const unmetError = () => `${app}(${placeOf(unmet(), "inject<Date>")}): error TS91001: Nothing provides Date`;
    let project;
    before(() => (project = create("6.0")));

    async function expectPage(page) {
      await eventually(() => page.text("#badges"), "bronze,gold");
      expect(await page.text("#shelf")).to.equal("bronze,gold");
      expect(await page.text("#greeting")).to.equal("Hello, 1");
      expect(await page.text("#key")).to.equal(`app/components/Greeting.${framework}#Greeter`);
      expect(page.faults).to.deep.equal([]);
    }

    it("builds a page that works, with maps that lead to the components as they were written", async () => {
      expect(project.passes("vite", "build", "--sourcemap")).to.not.match(/warn|TS9|vite-plugin-svelte\]/i);
      const built = readFolder(project.path("dist/assets"));
      const script = Object.keys(built).find((name) => name.endsWith(".js"));
      expect(originOf(built[script], JSON.parse(built[`${script}.map`]), "On purpose")).to.deep.equal(written());
      expect(readFolder(project.path("dist"))).to.not.have.property("typewire.json");
      const server = await project.serve("vite", ["preview", "--host", "127.0.0.1"]);
      try {
        await expectPage(await open(server.url));
      } finally {
        await server.stop();
      }
    });

    it("passes the strict check, which places a fault inside a component", async () => {
      expect(project.passes("typewire", "check", "--strict")).to.include("4 injectables: no errors");
      await project.with({ [app]: unmet() }, () => {
        expect(project.fails("typewire", "check")).to.include(unmetError());
        expect(project.fails("vite", "build").split(unmetError()), "printed once").to.have.length(2);
      });
    });

    it("is read by TypeScript 7 too", async () => {
      const native = create("7.1");
      expect(native.passes("typewire", "check")).to.include("4 injectables: no errors");
      native.write({ [app]: unmet() });
      expect(native.fails("vite", "build")).to.include(unmetError());
    });

    it("fails a build in which nothing imports the file that loads", async () => {
      await project.with({ "src/main.ts": project.read("src/main.ts").replace(`import "./container";`, "") }, () => {
        const printed = project.fails("vite", "build");
        expect(printed).to.match(/error TS91006: Nothing in this bundle provides Shelf/);
        expect(printed).to.include("src/container.ts, which nothing in this bundle imports");
      });
    });

    it("shows a syntax error in a script as it was written", async () => {
      const file = `src/components/Greeting.${framework}`;
      const broken = project.read(file).replace("greet = (", "greet = = (");
      await project.with({ [file]: broken }, () => {
        expect(project.fails("vite", "build")).to.include(`${file}(${placeOf(broken, "= (name")}): error TS1109`);
      });
    });

    it("follows providers, components and types in the dev server", async () => {
      const server = await project.serve("vite", ["--host", "127.0.0.1"]);
      try {
        const page = await open(server.url);
        await expectPage(page);
        const code = await (await fetch(`${server.url}/${app}`)).text();
        const map = JSON.parse(Buffer.from(/base64,(\S+)\s*$/.exec(code)[1], "base64"));
        expect(originOf(code, map, "On purpose")).to.deep.equal(written());

        await editAddAndDelete(project, () => page.text("#badges"));
        project.replace(`src/components/Greeting.${framework}`, "Hello", "Welcome");
        await eventually(() => page.text("#greeting"), "Welcome, 1");
        // The text of the component that names this type stays as it is.
        project.write({ "src/greeter.ts": "export interface Greeter { other: true }\n" });
        await eventually(() => page.text("#key"), "app/greeter#Greeter");
      } finally {
        await server.stop();
      }
    });
  });
}
