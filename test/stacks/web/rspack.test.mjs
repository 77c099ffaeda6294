import { expect } from "chai";
import { pathToFileURL } from "node:url";
import { compilers } from "../../matrix/toolchains.mjs";
import { editAddAndDelete } from "./badges.mjs";
import { useBrowser } from "./browser.mjs";
import { eventually, starter } from "./starters.mjs";

describe("Rspack and Rsbuild", () => {
  const open = useBrowser();
  const create = (name, compiler) =>
    starter(["badges", "rspack-app", name], { packages: { typescript: compilers[compiler] } });

  describe("the starter of Rspack", () => {
    let project;
    before(() => (project = create("rspack", "7.1")));

    it("builds a page that works, with maps of the files as they were written", async () => {
      project.passes("@rspack/cli", "build", "--devtool", "source-map");
      expect(JSON.parse(project.read("dist/main.js.map")).sourcesContent).to.include(
        project.read("src/badges/shelf.ts"),
      );
      const page = await open(pathToFileURL(project.path("dist/index.html")).href);
      await eventually(() => page.text("#badges"), "bronze,gold");
    });

    it("writes the manifest of a package that publishes its output", async () => {
      const published = JSON.stringify({ ...JSON.parse(project.read("package.json")), main: "dist/main.js" });
      await project.with({ "package.json": published }, () => project.passes("@rspack/cli", "build"));
      expect(project.read("dist/typewire.json")).to.include("/badges/gold#");
    });

    it("fails when nothing imports the file that loads", async () => {
      await project.with({ "src/index.ts": project.read("src/index.ts").replace(`import "./container";`, "") }, () => {
        expect(project.fails("@rspack/cli", "build")).to.match(/src\/index.ts\(5,\d+\): error TS91006/);
      });
    });

    it("shows a syntax error in an injectable as it was written", async () => {
      await project.with({ "src/badges/gold.ts": project.read("src/badges/gold.ts").replace("=", "= =") }, () => {
        expect(project.fails("@rspack/cli", "build")).to.include("src/badges/gold.ts(6,11): error TS1109");
      });
    });
  });

  describe("the starter of Rsbuild", () => {
    let project;
    before(() => (project = create("rsbuild", "6.0")));

    it("builds a page that works", async () => {
      project.passes("@rsbuild/core", "build");
      const server = await project.serve("@rsbuild/core", ["preview", "--host", "127.0.0.1"]);
      try {
        const page = await open(server.url);
        await eventually(() => page.text("#badges"), "bronze,gold");
      } finally {
        await server.stop();
      }
    });

    it("follows providers in the dev server, and recovers from a wiring error", async () => {
      const server = await project.serve("@rsbuild/core", ["dev", "--host", "127.0.0.1"]);
      try {
        const page = await open(server.url);
        await editAddAndDelete(project, () => page.text("#badges"));
        const shelf = project.read("src/badges/shelf.ts");
        project.replace("src/badges/shelf.ts", "@injectable({ singleton: true })", "");
        await eventually(() => server.printed, /src\/index.ts\(5,\d+\): error TS91001: Nothing provides Shelf/);
        project.write({ "src/badges/shelf.ts": shelf.replace(".join()", `.join("+")`) });
        await eventually(() => page.text("#badges"), "bronze+gold");
      } finally {
        await server.stop();
      }
    });
  });
});
