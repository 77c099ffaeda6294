import { expect } from "chai";
import { parseManifest } from "../../dist/transformer/manifest/parse.js";
import { expectMarkedErrors } from "../support/marked-errors.mjs";
import { createProject, readFolder } from "../support/project.mjs";
import { app, APP_OUTPUT, library } from "./library.mjs";

describe("composition across packages", () => {
  const compilerOptions = { declaration: true };
  let project;

  before(() => {
    const manifest = { name: "@acme/kit", version: "1.0.0", type: "module", exports: "./dist/index.js" };
    const kit = createProject({ ...library, "package.json": manifest }, { compilerOptions });
    expect(kit.compile()).to.deep.equal([]);
    const built = Object.entries(readFolder(kit.path("dist")));
    const installed = Object.fromEntries(built.map(([name, text]) => [`node_modules/@acme/kit/dist/${name}`, text]));
    const files = { ...app, ...installed, "node_modules/@acme/kit/package.json": manifest };
    project = createProject(files, { type: "module", plugin: { graph: "strict" }, compilerOptions });
  });

  it("serves the app's types from a library's generics, wrapper, preset and base classes", () => {
    expect(project.run()).to.equal(APP_OUTPUT);
  });

  it("refuses a manifest in which their facts are malformed", () => {
    const text = project.read("node_modules/@acme/kit/dist/typewire.json");
    expect(parseManifest(text).state).to.equal("read");
    const damages = [
      [/"parameters":\[/, '"parameters":[1,', "generic.parameters[0]"],
      [/"members":\[\{"name":"id"/, '"members":[{"name":1', "outline.members[0].name"],
      [/"wraps":"[^"]*"/, '"wraps":true', "wraps"],
      [/"index":0/, '"index":"0"', "index"],
      [/"owner":"[^"]*","inner"/, '"inner"', "shape.owner"],
    ];
    for (const [pattern, wrong, path] of damages) {
      expect(parseManifest(text.replace(pattern, wrong)).reason, path).to.include(`${path} is missing or malformed`);
    }
  });

  it("checks the app against them", () => {
    const main = `import { inject, loadInjectionContainer, type Given, type Provider } from "typewire";
      import { service, type Repo, type Upload } from "@acme/kit";
      loadInjectionContainer();
      inject<Repo<Date>>(); //! 91001 Repo<Date>
      inject<Upload>(); //! 91011 Provider<Upload
      inject<Provider<Upload, [Date]>>(); //! 91011 name
      @service class Kept { constructor(name: Given<string>) {} } //! 91215 Kept is a singleton`;
    expectMarkedErrors({ "src/main.ts": main }, project.write({ "src/main.ts": main }).compile());
  });
});
